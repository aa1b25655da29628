// `event.signal` aborts when a pending handler's result is no longer wanted, and at no other time.
import { areNeighbours, failedAt, NEVER } from '../history.js';

/** When the first reason to abort this run came about. */
function unwantedFrom(run, neighbours) {
  if (run.phase === 'end') return run.timedOut;
  const { scope, isAfterthought } = run.thing;
  const ofScope = scope && !isAfterthought ? scope.aborted : NEVER;
  return Math.min(run.givenUp, ofScope, ...neighbours.map(failedAt));
}

/** The `init` runs that were at work along with this one, and may be of its batch. */
function neighboursOf(history, run) {
  const overlaps = (other) =>
    run.began < Math.min(other.settled, other.givenUp) && other.began < run.settled;
  return history
    .runsOf('init')
    .filter((other) => other !== run && areNeighbours(other, run) && overlaps(other));
}

export function* anUnwantedRunIsAborted(history) {
  for (const run of history.runs.filter(({ signal }) => signal)) {
    // What catches up for a disposal is in a batch of its own.
    const isOfOneBatch = (other) =>
      run.thing.disposed > run.began && other.thing.disposed > other.began;
    const unwanted = unwantedFrom(run, neighboursOf(history, run).filter(isOfOneBatch));
    const due = history.idleAfter(Math.max(run.began, unwanted));
    if (due < run.settled && due < run.aborted) yield `${run.name} was not aborted`;
  }
}

export function* aWantedRunIsNotAborted(history) {
  for (const run of history.runs.filter(({ aborted }) => aborted < NEVER)) {
    const { name, began, aborted, settled } = run;
    const isRecent = (other) => history.idleAfter(failedAt(other)) > began;
    const neighbours = history
      .runsOf('init')
      .filter((other) => areNeighbours(other, run) && isRecent(other));
    const isCutShort = aborted === run.givenUp && history.wasEndingScopes(aborted);
    if (!isCutShort && unwantedFrom(run, neighbours) >= aborted)
      yield `${name} was aborted without a reason`;
    if (aborted > history.idleAfter(settled)) yield `${name} was aborted after it settled`;
  }
}
