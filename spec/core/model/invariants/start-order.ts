// A start runs its checks, and then its inits by `order` and as they were declared.
import { areNeighbours, failedAt, NEVER, pairsOf } from '../history.js';

const byOrder = (a, b) => a.order - b.order;

/** Each scope's start and each start-up: the hooks that were there as it began, in their order, and its runs. */
function* startsIn(history) {
  const startOf = (things, from, to) => ({
    hooks: things.flatMap(({ hooks }) => hooks).sort(byOrder),
    runs: history.runs.filter(
      (run) => things.includes(run.thing) && from < run.began && run.began < to,
    ),
  });
  for (const scope of history.scopes) {
    const built = history.things.filter((thing) => thing.scope === scope && !thing.by);
    yield startOf(built, 0, NEVER);
  }
  const resets = history.callsOf('reset');
  for (const [position, reset] of [{ began: 0, settled: 0 }, ...resets].entries()) {
    const next = resets[position]?.began ?? NEVER;
    const init = history.callsOf('init').find(({ began }) => reset.began < began && began < next);
    if (!init || init.began < reset.settled) continue;
    const isEarly = ({ scope, declared, target }) => !scope && target && declared < init.began;
    yield startOf(history.things.filter(isEarly), init.began, next);
  }
}

export function* aStartGoesByOrder(history) {
  for (const { hooks, runs } of startsIn(history)) {
    for (const [first, second] of pairsOf(runs.filter(({ phase }) => phase !== 'end'))) {
      // A neighbour that was aborted takes its turn anew.
      const isRepeated = runs.some((run) => run.hook === second.hook && run.outcome === 'obeyed');
      if (first.phase !== 'init' || isRepeated) continue;
      const isAhead =
        second.phase === 'check' || hooks.indexOf(second.hook) < hooks.indexOf(first.hook);
      if (isAhead) yield `${second.name} comes after ${first.name}`;
    }
  }
}

export function* concurrentNeighboursStartTogether(history) {
  for (const { hooks, runs } of startsIn(history)) {
    const inits = runs.filter(({ phase }) => phase === 'init');
    for (const [first, second] of pairsOf(inits)) {
      const isNext = hooks.indexOf(second.hook) === hooks.indexOf(first.hook) + 1;
      if (!isNext || !areNeighbours(first, second)) continue;
      const isRetry = history.runs.some(
        (run) => first.began <= run.began && failedAt(run) < second.began,
      );
      if (!isRetry && second.began > history.idleAfter(first.began))
        yield `${second.name} waited for ${first.name}`;
    }
  }
}
