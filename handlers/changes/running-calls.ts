// The methods and setters that are running against a real object, where no trap sees their writes.
// An async method counts until its promise settles.

import { type AttributeEvent, type Scalar, unwrap } from 'attribute-handlers';
import type { Correction, Corrections } from './corrections.js';
import type { GuardedAccessor } from './guarded-accessors.js';
import { currentTransaction, currentUndoLog } from './journal.js';
import { isGuardable } from './places.js';
import { shared } from './shared.js';
import type { UndoLog } from './undo-log.js';

export interface RunningCall {
  readonly real: object;
  /** Takes the call back if it is refused outside a batch. */
  readonly restorePoint?: UndoLog | undefined;
  readonly corrections?: Corrections;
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

/** The running calls whose roll-back would put this real object back. */
function callsThatRestore(real: object): (RunningCall & { restorePoint: UndoLog })[] {
  return [...restorableCalls].filter(
    (call): call is RunningCall & { restorePoint: UndoLog } =>
      !!call.restorePoint?.hasSavedDeeply(real),
  );
}

/**
 * A guarded slot calls this before it is assigned. An accessor keeps its value in private state, so
 * copying or comparing its owner's properties would miss the change. `save` gets each log that may
 * have to take the assignment back.
 */
export function beforeSlotAssignment(
  event: AttributeEvent,
  box: Scalar,
  save: (log: UndoLog) => void,
): void {
  const undo = currentUndoLog();
  if (undo) save(undo);
  if (!runningCalls.size || event.kind !== 'accessor') return;
  const owner = unwrap(event.instance) as object;
  for (const { restorePoint } of callsThatRestore(owner)) save(restorePoint);
  if (event.private) return;
  for (const call of runningCalls.get(owner) ?? []) call.beforeAssignment?.(event.symbol, box);
}

/**
 * A guarded slot calls this as it is made. Under legacy decorators that is at its first use, which
 * may be in a call whose restore point has missed what the accessor holds.
 */
export function noteNewAccessor(accessor: GuardedAccessor | undefined): void {
  if (!accessor || !isGuardable(accessor.held.value)) return;
  for (const { restorePoint } of callsThatRestore(accessor.owner)) {
    restorePoint.saveDeeply(accessor.held.value);
  }
}

/** A guarded slot calls this once it has been assigned. */
export function afterSlotAssignment(accessor: GuardedAccessor | undefined): void {
  if (!accessor) return;
  for (const call of runningCalls.get(accessor.owner) ?? []) call.afterAssignment?.(accessor.key);
}

/** `Watch` calls this as it reports a change at a place in a real object. */
export function correctIfRefused(real: object, place: unknown, correction: Correction): void {
  const note = (): void => {
    for (const { corrections } of callsThatRestore(real)) corrections?.set(real, place, correction);
  };
  const transaction = currentTransaction();
  if (!transaction) {
    note();
    return;
  }
  // Nobody hears of a batch that fails.
  transaction.onCommit.add(note);
  transaction.undo.add(() => transaction.onCommit.delete(note));
}
