// Handlers run one at a time, but for concurrent neighbours and disposals.
import { isAwaited, isDisposed, isPending, isStray, NEVER, pairsOf, stepOf } from '../history.js';

/** A step waits for the disposals that it finds under way, and not for those that begin meanwhile. */
function followsAnotherDisposal(history, { disposed }) {
  return disposed < NEVER && history.callsOf('dispose').some((call) => isPending(call, disposed));
}

export function* onlyConcurrentNeighboursOverlap(history) {
  for (const [first, second] of pairsOf(history.runs.filter((run) => !isStray(run)))) {
    if (first.thing.scope !== second.thing.scope || !isAwaited(first, second.began)) continue;
    if (stepOf(history, second).some((run) => run.began <= first.began)) continue;
    // A disposal goes out of turn. The program waits for it, but a scope need not.
    const isOutOfTurn =
      isDisposed(second) || (first.thing.scope && first.thing.disposed < second.began);
    const mayOverlap = isOutOfTurn || followsAnotherDisposal(history, first.thing);
    if (first.thing === second.thing || !mayOverlap) yield `${second.name} overlaps ${first.name}`;
  }
}
