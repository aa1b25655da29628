// A change of several writes, such as an array method or a `batch`, keeps a journal while it runs.
// The traps of `Watch` and `Validate` add their reports, undo steps and checks to that journal.

import { deliver, isGrouped, type Report } from './reports.js';
import { shared } from './shared.js';
import type { UndoLog } from './undo-log.js';

/** The part of a journal that makes its change all or nothing. transaction.ts creates it. */
export interface Transaction {
  readonly undo: UndoLog;
  /** The checks that run at the end, by the root id of each validated value that was written into. */
  readonly checks: Map<number, () => void>;
  /** Called once all checks have passed, before any listener. */
  readonly onCommit: Set<() => void>;
}

interface Journal {
  /** The reports that wait for the end of the change. */
  readonly reports: Report[];
  /** When true, only the reports for grouped listeners wait. */
  readonly onlyGroups?: boolean;
  readonly transaction?: Transaction;
}

const running = /* @__PURE__ */ shared('journal', (): { journal: Journal | undefined } => ({
  journal: undefined,
}));

export function isKeepingJournal(): boolean {
  return !!running.journal;
}

export function currentTransaction(): Transaction | undefined {
  return running.journal?.transaction;
}

/** Where to save what a write is about to replace. `undefined` if the write cannot be taken back. */
export function currentUndoLog(): UndoLog | undefined {
  return running.journal?.transaction?.undo;
}

/** Delivers the reports, or leaves them in the journal of the change that is running. */
export function submit(reports: Report[]): void {
  const { journal } = running;
  if (!journal) {
    deliver(reports);
    return;
  }
  const due: Report[] = [];
  for (const report of reports) {
    const waits = !journal.onlyGroups || isGrouped(report);
    (waits ? journal.reports : due).push(report);
  }
  // A listener's own writes are not part of the change that it hears of.
  if (due.length) withJournal(undefined, () => deliver(due));
}

function withJournal<Result>(journal: Journal | undefined, work: () => Result): Result {
  const outer = running.journal;
  running.journal = journal;
  try {
    return work();
  } finally {
    running.journal = outer;
  }
}

/** Runs `work` with this journal, and then submits the journal's reports, even if `work` threw. */
export function keepJournal<Result>(journal: Journal, work: () => Result): Result {
  let result: Result;
  try {
    result = withJournal(journal, work);
  } catch (error) {
    try {
      submit(journal.reports);
    } catch {
      // The error of `work` came first, so it is thrown rather than a listener's.
    }
    throw error;
  }
  if (journal.reports.length) submit(journal.reports);
  return result;
}

/**
 * Runs `work` as one change, so that no listener runs in the middle of it. Inside a transaction,
 * `work` that throws takes back its own writes and their reports.
 */
export function asOneChange<Result>(work: () => Result): Result {
  const { journal } = running;
  if (!journal?.transaction) return keepJournal({ reports: [] }, work);
  const { reports, transaction } = journal;
  const count = reports.length;
  return transaction.undo.attempt(() => {
    transaction.undo.add(() => reports.splice(count));
    return work();
  });
}

/**
 * Runs `work` so that a grouped listener hears of its writes together. Other listeners hear of each
 * write at once, since `work` may be a program's setter that relies on them.
 */
export function asOneGroup<Result>(work: () => Result): Result {
  return running.journal ? work() : keepJournal({ reports: [], onlyGroups: true }, work);
}

/**
 * Runs `work`, and submits its reports with each holder's before those of what it holds. A listener
 * that keeps a copy by path then never gets a path that its copy still lacks.
 */
export function withShortPathsFirst(work: () => void): void {
  const reports: Report[] = [];
  withJournal({ reports }, work);
  submit(reports.sort((a, b) => a.change.path.length - b.change.path.length));
}
