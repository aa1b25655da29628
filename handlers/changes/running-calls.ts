// The methods and setters that are running against a real object, where no trap sees their writes.
// An async method counts until its promise settles.

import { type AttributeEvent, type Scalar, unwrap } from 'attribute-handlers';
import { shared } from './shared.js';

export interface RunningCall {
  readonly real: object;
  /** Called before a guarded accessor of the object is assigned. `box` is the accessor's raw box. */
  beforeAssignment?(key: PropertyKey, box: Scalar): void;
}

export const runningCalls = /* @__PURE__ */ shared(
  'running calls',
  () => new Map<object, Set<RunningCall>>(),
);

export function addRunningCall(call: RunningCall): void {
  const calls = runningCalls.get(call.real) ?? new Set<RunningCall>();
  runningCalls.set(call.real, calls.add(call));
}

export function removeRunningCall(call: RunningCall): void {
  const calls = runningCalls.get(call.real);
  calls?.delete(call);
  if (!calls?.size) runningCalls.delete(call.real);
}

/**
 * A guarded slot calls this before it is assigned. An accessor keeps its value in private state, so
 * comparing its owner's properties after a call would not show the change.
 */
export function noteAssignment(event: AttributeEvent, box: Scalar): void {
  if (!runningCalls.size || event.kind !== 'accessor' || event.private) return;
  const calls = runningCalls.get(unwrap(event.instance) as object);
  for (const call of calls ?? []) call.beforeAssignment?.(event.symbol, box);
}
