// What OnCheck, OnInit and OnEnd have in common.

import {
  type AttributeEvent,
  type AttributeOptions,
  type Phase,
  type Schema,
  unwrap,
} from 'attribute-handlers';
import { LONGEST_TIMER } from '../../lib/core/utils/guards.js';
import { USE_METHOD } from '../messages.js';
import { atMost, finite, flag, mayTake, objectOf, positive } from '../schemas/rules.js';

type HookData = [
  (
    | {
        timeout?: number | undefined;
        order?: number | undefined;
        concurrent?: boolean | undefined;
        abortable?: boolean | undefined;
      }
    | undefined
  )?,
];

export function hookOptions(
  name: string,
  ...phases: Phase[]
): AttributeOptions<'CODE', Schema<HookData>, false> {
  const timeout = atMost(LONGEST_TIMER, positive);
  return {
    name,
    phases,
    types: ['CODE'],
    data: mayTake(objectOf({ timeout, order: finite, concurrent: flag, abortable: flag })),
    timeout: ([given]) => given?.timeout,
    order: ([given]) => given?.order,
    concurrent: ([given]) => given?.concurrent,
    perInstance: true,
    refuse: ({ kind }) => kind !== 'function' && kind !== 'method' && USE_METHOD,
  };
}

export function callHook(event: AttributeEvent<'CODE', HookData>): unknown {
  const { instance, referent, symbol } = event;
  const args = event.data[0]?.abortable ? [event.signal] : [];
  if (!instance) return referent.apply(event.static ? event.package.class : undefined, args);
  // A public method is read from the instance, so that a wrap around the instance picks its `this`.
  return event.private
    ? referent.apply(unwrap(instance), args)
    : Reflect.get(instance, symbol).apply(instance, args);
}
