// A batch may be part of a method that runs against the real object, where no trap sees its writes.
// The method returns too late for them to be checked and reported with the rest of the batch.

import { currentTransaction, type Transaction } from './journal.js';
import { changedKeys, ownValues } from './properties.js';
import { type RunningCall, runningCalls } from './running-calls.js';
import type { UndoLog } from './undo-log.js';
import type { ValidatedCall } from './validated-calls.js';
import type { WatchedCalls } from './watched-calls.js';

// Not by `instanceof`, because a call may come from another loaded copy.
function isWatched(call: RunningCall): call is RunningCall & WatchedCalls {
  return 'findChanges' in call;
}

/** Reports guarded accessors as they are assigned. The returned function reports the properties. */
function reportInBatch(calls: RunningCall & WatchedCalls, undo: UndoLog): () => void {
  const { real, count, afterAssignment } = calls;
  const before = ownValues(real);
  const leave = (): void => {
    calls.afterAssignment = afterAssignment;
  };
  undo.add(leave);
  calls.afterAssignment = (key) => {
    // A call that began inside the batch reports for itself.
    if (calls.count === count) calls.reportAssigned(key);
  };
  return () => {
    leave();
    const now = ownValues(real);
    const written = new Set(changedKeys(before, now));
    for (const key of changedKeys(calls.values, now)) {
      if (written.has(key)) calls.report(real, key, calls.values.get(key), now.get(key));
    }
  };
}

/** Runs a batch's function, and makes what it does to the running calls' objects part of the batch. */
export function withRunningCalls<Result>(work: () => Result): Result {
  const transaction = currentTransaction() as Transaction;
  const endings: (() => void)[] = [];
  // There is no telling whether a pending async method is the caller, so those count too.
  for (const [real, calls] of runningCalls) {
    transaction.undo.saveDeeply(real);
    for (const call of calls) {
      if (isWatched(call)) endings.push(reportInBatch(call, transaction.undo));
      else (call as ValidatedCall).joinBatch(transaction);
    }
  }
  const result = work();
  for (const end of endings) end();
  return result;
}
