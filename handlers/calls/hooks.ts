// What OnCheck, OnInit and OnEnd have in common.

import { type AttributeEvent, type Placement, unwrap } from 'attribute-handlers';
import { z } from 'zod';
import { USE_METHOD } from '../messages.js';
import { LONGEST_TIMEOUT } from './timeouts.js';

const timeout = z.number().positive().max(LONGEST_TIMEOUT);
const options = z.strictObject({
  timeout: timeout.optional(),
  order: z.number().optional(),
  concurrent: z.boolean().optional(),
  abortable: z.boolean().optional(),
});
const data = z.tuple([options.optional()]);

type HookData = z.output<typeof data>;

export const HOOK_OPTIONS = {
  types: ['CODE'],
  data,
  timeout: ([options]: HookData): number | undefined => options?.timeout,
  order: ([options]: HookData): number | undefined => options?.order,
  concurrent: ([options]: HookData): boolean | undefined => options?.concurrent,
  perInstance: true,
  refuse: ({ kind }: Placement): string | false =>
    kind !== 'function' && kind !== 'method' && USE_METHOD,
} as const;

export function callHook(event: AttributeEvent<'CODE', HookData>): unknown {
  const { instance, referent, symbol } = event;
  const args = event.data[0]?.abortable ? [event.signal] : [];
  if (!instance) return referent.apply(event.static ? event.package.class : undefined, args);
  // Read from the instance, so that a wrap around it decides what the method runs against.
  return event.private
    ? referent.apply(unwrap(instance), args)
    : Reflect.get(instance, symbol).apply(instance, args);
}
