// How `Validate` guards a setter, or a method that runs against the real object. A dry run would
// call the program's code twice, so the call is made, checked, and rolled back if it is refused.

import { callAndCheck } from './call-and-check.js';
import { Corrections } from './corrections.js';
import { allHolders } from './holders.js';
import { asOneGroup, currentTransaction, type Transaction } from './journal.js';
import type { Holding } from './paths.js';
import {
  addRunningCall,
  type RunningCall,
  removeRunningCall,
  restorableCalls,
} from './running-calls.js';
import { UndoLog } from './undo-log.js';
import { type Validator, validated, verifyAtEnd, verifyNow } from './validators.js';

const calls = /* @__PURE__ */ new Set<ValidatedCall>();

export class ValidatedCall implements RunningCall {
  /** Leads back to the last valid state. In a batch, the batch's own log does that. */
  restorePoint: UndoLog | undefined;
  /** False once the call has returned, though its promise may be pending. */
  isOnStack = true;
  readonly corrections = new Corrections();

  /** `args` are the arguments that a roll-back covers too. */
  constructor(
    readonly real: object,
    private readonly args: unknown[],
  ) {}

  setRestorePoint(save = (log: UndoLog): void => log.saveCall(this.real, this.args)): void {
    this.restorePoint = new UndoLog(allHolders);
    save(this.restorePoint);
  }

  /** Whether a roll-back would undo a change to this object, or to any that `reached` has saved. */
  mayTakeBack(real: object, reached: UndoLog | undefined): boolean {
    const { restorePoint } = this;
    if (!restorePoint || restorePoint.hasSavedDeeply(real)) return true;
    return !!reached?.overlaps(restorePoint);
  }

  /** `checked` are the validated values that are known to be valid now. */
  moveRestorePoint(checked: Holding<Validator>[]): void {
    const unchecked = validated
      .holdingsOf(this.real)
      .filter(({ root }) => !checked.some((each) => each.root === root));
    // A pending call may be halfway through a change, which must not become the state to return to.
    if (!this.restorePoint || isValid(unchecked)) this.setRestorePoint();
  }

  readonly moveAtCommit = (): void => {
    if (calls.has(this)) this.moveRestorePoint([]);
  };

  /** Takes the call back, tells the listeners that have heard of its changes, and throws. */
  refuse(error: unknown): never {
    return asOneGroup(() => {
      if (this.restorePoint) this.corrections.moveTo(this.restorePoint);
      this.restorePoint?.rollBack();
      this.setRestorePoint();
      throw error;
    });
  }

  /** Has a batch, which may be part of this call, check the object at its end. */
  joinBatch(transaction: Transaction): void {
    const unchecked = validated
      .holdingsOf(this.real)
      .filter(({ root }) => !transaction.checks.has(root.id));
    // A call that is halfway through a change has its own check, and must not fail a batch.
    if (isValid(unchecked)) verifyAtEnd(transaction, this.real);
  }
}

function isValid(holdings: Holding<Validator>[]): boolean {
  try {
    verifyNow(holdings);
    return true;
  } catch {
    return false;
  }
}

/**
 * Called after an allowed change to an object. If an async method that is still running is later
 * refused, its rollback must keep this change. For a call, `reached` has saved all that it may have changed.
 */
export function updateRestorePoints(real: object, reached?: UndoLog): void {
  if (!calls.size) return;
  const transaction = currentTransaction();
  const checked = transaction ? [] : validated.holdingsOf(real);
  for (const call of calls) {
    // What happens while a call is on the stack is part of it, and has not passed its check yet.
    if (call.isOnStack || !call.mayTakeBack(real, reached)) continue;
    if (transaction) transaction.onCommit.add(call.moveAtCommit);
    else call.moveRestorePoint(checked);
  }
}

/** What a call in a batch may have changed. Only other running calls need to know. */
function reachOf(real: object): UndoLog | undefined {
  if (calls.size < 2) return undefined;
  const log = new UndoLog([]);
  log.saveDeeply(real);
  return log;
}

/** `save` saves all that `call` may change. */
export function applyOrRollBack(
  real: object,
  save: (log: UndoLog) => void,
  call: () => unknown,
  args: unknown[] = [],
): unknown {
  const transaction = currentTransaction();
  if (transaction) save(transaction.undo);
  const holdings = validated.holdingsOf(real);
  if (!holdings.length) return call();

  const running = new ValidatedCall(real, args);
  if (transaction) {
    verifyAtEnd(transaction, real);
    // An async method outlives a failed batch, and then starts from what the batch has put back.
    transaction.undo.addLast(() => calls.has(running) && running.setRestorePoint());
  } else running.setRestorePoint(save);

  const check = (): void => {
    running.isOnStack = false;
    try {
      // An async method is checked again when it settles, which is never inside the transaction.
      if (!currentTransaction()) verifyNow(holdings);
    } catch (error) {
      running.refuse(error);
    }
    validated.relink(real);
    updateRestorePoints(real, running.restorePoint ?? reachOf(real));
  };
  const finish = (): void => {
    calls.delete(running);
    restorableCalls.delete(running);
    removeRunningCall(running);
  };
  calls.add(running);
  restorableCalls.add(running);
  addRunningCall(running);
  return callAndCheck(call, check, finish);
}
