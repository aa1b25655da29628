// The methods and setters that are running against a real object, where no trap sees their writes.
// An async method counts until its promise settles.

import { type AttributeEvent, type Scalar, unwrap } from 'attribute-handlers';
import type { GuardedAccessor } from './guarded-accessors.js';
import { currentUndoLog } from './journal.js';
import { shared } from './shared.js';
import type { UndoLog } from './undo-log.js';

export interface RunningCall {
  readonly real: object;
  /** Takes the call back if it is refused outside a batch. */
  readonly restorePoint?: UndoLog | undefined;
  /** Called before a guarded accessor of the object is assigned. `box` is the accessor's raw box. */
  beforeAssignment?(key: PropertyKey, box: Scalar): void;
  afterAssignment?: ((key: PropertyKey) => void) | undefined;
}

export const runningCalls = /* @__PURE__ */ shared(
  'running calls',
  () => new Map<object, Set<RunningCall>>(),
);

/** The running calls that may have a restore point, which also covers what their objects hold. */
export const restorableCalls = /* @__PURE__ */ shared(
  'restorable calls',
  () => new Set<RunningCall>(),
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
 * copying or comparing its owner's properties would miss the change. `save` gets each log that may
 * have to take the assignment back.
 */
export function noteAssignment(
  event: AttributeEvent,
  box: Scalar,
  save: (log: UndoLog) => void,
): void {
  const undo = currentUndoLog();
  if (undo) save(undo);
  if (!runningCalls.size || event.kind !== 'accessor') return;
  const owner = unwrap(event.instance) as object;
  for (const { restorePoint } of restorableCalls) {
    if (restorePoint?.hasSavedDeeply(owner)) save(restorePoint);
  }
  if (event.private) return;
  for (const call of runningCalls.get(owner) ?? []) call.beforeAssignment?.(event.symbol, box);
}

/** A guarded slot calls this once it has been assigned. */
export function noteAssigned(accessor: GuardedAccessor | undefined): void {
  if (!accessor) return;
  for (const call of runningCalls.get(accessor.owner) ?? []) call.afterAssignment?.(accessor.key);
}
