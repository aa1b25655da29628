// Outside a batch, a listener hears of a change at once, even in the middle of a call that `Validate`
// may then refuse. It must not be left with the refused state, so the undoing is reported too.

import { withShortPathsFirst } from './journal.js';
import type { UndoLog } from './undo-log.js';

/** Reports what a roll-back has changed at one place. */
type ReportUndoing = () => void;

/** Called just before a roll-back, so that it can note what is there. */
export type Correction = () => ReportUndoing;

/** The corrections that one running call owes: one for each place that listeners have heard of. */
export class Corrections {
  readonly #byObject = new Map<object, Map<unknown, Correction>>();

  set(real: object, place: unknown, correction: Correction): void {
    const byPlace = this.#byObject.get(real) ?? new Map<unknown, Correction>();
    this.#byObject.set(real, byPlace.set(place, correction));
  }

  /** Has the log report the corrections once it is rolled back. */
  moveTo(log: UndoLog): void {
    const corrections = [...this.#byObject.values()].flatMap((byPlace) => [...byPlace.values()]);
    const latestFirst = corrections.map((correction) => correction()).reverse();
    const reportAll = (): void => {
      for (const report of latestFirst) report();
    };
    log.addLast(() => withShortPathsFirst(reportAll));
    this.#byObject.clear();
  }
}
