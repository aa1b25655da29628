// What OnCheck, OnInit and OnEnd have in common.

import type { AttributeEvent, Placement } from 'attribute-handlers';
import { z } from 'zod';
import { USE_STATIC_METHOD } from './messages.js';
import { LONGEST_TIMEOUT } from './timeouts.js';

const timeout = z.number().positive().max(LONGEST_TIMEOUT);
const data = z.tuple([z.strictObject({ timeout: timeout.optional() }).optional()]);

export const HOOK_OPTIONS = {
  types: ['CODE'],
  data,
  timeout: ([options]: z.output<typeof data>): number | undefined => options?.timeout,
  // An instance method would have no instance to run on.
  refuse: (place: Placement): string | false =>
    place.kind !== 'function' && !(place.kind === 'method' && place.static) && USE_STATIC_METHOD,
} as const;

export function callHook(event: AttributeEvent<'CODE'>): unknown {
  return event.referent.call(event.static ? event.package.class : undefined);
}
