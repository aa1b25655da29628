// Instances that bypassed the stand-in are declared as their constructors begin, and so too early.

import { isRunning } from '../location/site.js';
import { tick } from '../registry/clock.js';
import type { Group } from '../registry/records.js';
import { unwrap } from '../registry/values.js';
import type { AnyClass } from '../types/model.js';

/** Those whose constructors may still be running. The innermost is last. */
let unfinished: { owner: AnyClass; group: Group }[] = [];

export function noteUnfinished(owner: AnyClass, group: Group): void {
  if (unfinished.push({ owner, group }) > 1) return;
  queueMicrotask(() => {
    unfinished = [];
  });
}

/** What is made inside a constructor starts first, also where its return cannot be seen. */
export function moveEnclosingBehind(made: AnyClass): void {
  if (!unfinished.length) return;
  unfinished = unfinished.filter(({ owner }) => owner !== unwrap(made) && isRunning(owner));
  for (const { group } of unfinished.toReversed()) group.order = tick();
}
