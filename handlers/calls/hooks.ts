// What OnCheck, OnInit and OnEnd have in common.

import { type AttributeEvent, type Placement, unwrap } from 'attribute-handlers';
import { z } from 'zod';
import { USE_METHOD } from '../messages.js';
import { LONGEST_TIMEOUT } from './timeouts.js';

const timeout = z.number().positive().max(LONGEST_TIMEOUT);
const data = z.tuple([
  z.strictObject({ timeout: timeout.optional(), order: z.number().optional() }).optional(),
]);

export const HOOK_OPTIONS = {
  types: ['CODE'],
  data,
  timeout: ([options]: z.output<typeof data>): number | undefined => options?.timeout,
  order: ([options]: z.output<typeof data>): number | undefined => options?.order,
  perInstance: true,
  refuse: ({ kind }: Placement): string | false =>
    kind !== 'function' && kind !== 'method' && USE_METHOD,
} as const;

export function callHook(event: AttributeEvent<'CODE'>): unknown {
  const { instance, referent, symbol } = event;
  if (!instance) return referent.call(event.static ? event.package.class : undefined);
  // Read from the instance, so that a wrap around it decides what the method runs against.
  return event.private
    ? referent.call(unwrap(instance))
    : Reflect.get(instance, symbol).call(instance);
}
