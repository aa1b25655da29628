// A change that is all or nothing: a journal with undo steps and checks.

import { allHolders } from './holders.js';
import { asOneChange, currentTransaction, keepJournal, type Transaction } from './journal.js';
import { type UndoError, UndoLog } from './undo-log.js';

/**
 * Runs `work` and then the checks that its writes have asked for. If either throws, the writes are
 * taken back and never reported. Inside another transaction, the checks wait for that one's end.
 */
export function transact<Result>(work: () => Result, undoError?: UndoError): Result {
  if (currentTransaction()) return asOneChange(work);
  const transaction: Transaction = {
    undo: new UndoLog(allHolders, undoError),
    checks: new Map(),
    onCommit: new Set(),
  };
  const workAndCommit = (): Result => {
    const result = work();
    for (const check of transaction.checks.values()) check();
    for (const callback of transaction.onCommit) callback();
    return result;
  };
  return keepJournal({ reports: [], transaction }, () => asOneChange(workAndCommit));
}
