// Things end by `order` and in reverse of their start, and a scope does so as one thing.
import {
  areNeighbours,
  failedAt,
  isAwaited,
  isDisposed,
  isPending,
  isStray,
  NEVER,
  pairsOf,
  stepOf,
} from '../history.js';

const isOrdinaryEnd = (run) => run.closes && !isStray(run) && !isDisposed(run);

/** A failure ends its own batch, ahead of what else the program has started. */
function mayBeRollback(history, end) {
  return (
    history.runs.some(
      (run) =>
        run.thing.scope === end.thing.scope &&
        run.phase !== 'end' &&
        end.closes.began < failedAt(run) &&
        failedAt(run) < end.began,
    ) ||
    history
      .runsOf('init')
      .some((run) => areNeighbours(run, end.closes) && failedAt(run) < end.began)
  );
}

export function* endGoesInReverse(history) {
  for (const [first, second] of pairsOf(history.runsOf('end').filter(isOrdinaryEnd))) {
    if (first.thing.scope !== second.thing.scope || second.closes.began > first.began) continue;
    if ((!first.thing.scope || first.thing.isAfterthought) && mayBeRollback(history, first))
      continue;
    const startedLater =
      first.closes.settled < second.closes.began && !areNeighbours(first, second);
    const lead = first.hook.order - second.hook.order;
    if (lead < 0 || (lead === 0 && startedLater)) {
      yield `${first.name} comes before ${second.name}`;
    }
  }
}

export function* disposalsOfOneRunGoInTurn(history) {
  const disposals = history.callsOf('dispose');
  const isOnlyCause = ({ thing, began }, time) =>
    !thing.scope &&
    !history.wasEnding(began, time) &&
    disposals.filter((call) => call.thing === thing).length === 1;
  for (const call of disposals) {
    const end = history
      .runsOf('end')
      .find((run) => run.thing === call.thing && run.began > call.began);
    if (!end?.closes || isStray(end) || mayBeRollback(history, end)) continue;
    if (!isOnlyCause(call, end.began)) continue;
    const unfinished = history.runs.filter(
      (run) => run.givenUp > end.began && run.settled > end.began && !isStray(run),
    );
    for (const other of call.ahead) {
      if (unfinished.some(({ thing }) => thing === other.thing))
        yield `${call.name} overtook ${other.name}`;
    }
  }
}

function orderOf(history, scope) {
  const hooks = history.things
    .filter((thing) => thing.scope === scope)
    .flatMap(({ hooks }) => hooks);
  return Math.max(0, ...hooks.map(({ order }) => order));
}

function isRollingBack(history, time) {
  return history.startUpRollbacks().some((rollback) => isPending(rollback, time));
}

/** The scopes that only the program's end can have ended, with their runs of `end`. */
function scopesLeftOpen(history) {
  return history.scopes.flatMap((scope) => {
    const isDisturbed =
      history.callsOf('endScope').some((call) => call.scope === scope) ||
      history.things.some(
        (thing) => thing.scope === scope && (thing.disposed < NEVER || thing.isAfterthought),
      );
    const { result, began, settled } = scope.start;
    const ends = history.runsOf('end').filter(({ thing }) => thing.scope === scope);
    if (!result || isDisturbed || !ends.length || history.wasEndingScopes(began, settled))
      return [];
    if (isRollingBack(history, ends[0].began)) return [];
    return {
      name: scope.name,
      order: orderOf(history, scope),
      started: settled,
      startedBy: settled,
      ends,
    };
  });
}

/** Concurrent neighbours count as started once the last of them has. */
function startOf(history, init) {
  return Math.max(...stepOf(history, init).map((run) => Math.min(run.settled, run.givenUp)));
}

export function* anOpenScopeEndsAsOneThing(history) {
  const hooks = history
    .runsOf('end')
    .filter((end) => isOrdinaryEnd(end) && !end.thing.scope && !mayBeRollback(history, end))
    .map((end) => ({
      name: end.name,
      order: end.hook.order,
      started: end.closes.settled,
      startedBy: startOf(history, end.closes),
      ends: [end],
    }));
  const entries = [...hooks, ...scopesLeftOpen(history)].sort(
    (a, b) => a.ends[0].began - b.ends[0].began,
  );
  for (const [first, second] of pairsOf(entries)) {
    if (hooks.includes(first) && hooks.includes(second)) continue;
    if (second.startedBy > first.ends[0].began) continue;
    const startedLater = history.idleAfter(first.startedBy) < second.started;
    if (first.order < second.order || (first.order === second.order && startedLater)) {
      yield `${first.name} ends before ${second.name}`;
    }
    const { began } = second.ends[0];
    if (first.ends.some((end) => end.began > began || isAwaited(end, began)))
      yield `${second.name} ends amid ${first.name}`;
  }
}

export function* aPendingStartIsLeftAloneUntilItsTurn(history) {
  for (const scope of history.scopes.filter(({ start }) => start.error?.code === 'ALREADY_ENDED')) {
    const { began, settled } = scope.start;
    if (
      history
        .startUpRollbacks()
        .some((rollback) => rollback.began < settled && began < rollback.settled)
    )
      continue;
    const ends = history.runsOf('end').filter((end) => isOrdinaryEnd(end) && !end.thing.scope);
    for (const end of ends.filter(({ closes }) => closes.settled < began)) {
      const isAhead = end.hook.order > orderOf(history, scope);
      if (isAhead && end.began > settled) yield `${scope.name} was refused before ${end.name}`;
    }
  }
}
