// A call waits for all that it is about, for nothing else, and never for ever.
import { failedAt, hasFailed, isAwaited, isPending, isStray, NEVER } from '../history.js';

export function* nothingHangs(history) {
  for (const { name, settled } of [...history.calls, ...history.runs]) {
    if (settled === NEVER) yield `${name} hangs`;
  }
}

function hasReasonToWait(history, call, time) {
  const runs = history.runs.filter((run) => (run.isDoubtful ? isPending : isAwaited)(run, time));
  const busy = runs.map(({ thing }) => thing);
  const disposals = history.callsOf('dispose').filter((each) => isPending(each, time));
  const involved = [...busy, ...disposals.map(({ thing }) => thing)];
  const isScopeBusy = involved.some(({ scope }) => scope === call.scope);
  const isProgramBusy = disposals.length > 0 || busy.some(({ scope }) => !scope);
  const isEnding = history.wasEndingScopes(time) && runs.length > 0;
  switch (call.kind) {
    case 'dispose':
      return (
        busy.includes(call.thing) ||
        disposals
          .filter(({ thing }) => thing === call.thing)
          .some((own) => own.ahead.some((other) => isPending(other, time)))
      );
    case 'endScope':
      return isScopeBusy;
    case 'start':
      return (
        isScopeBusy ||
        (!history.hasPassed(['check', 'init'], call.began) && (isProgramBusy || isEnding))
      );
    case 'check':
    case 'init': {
      const latest = history.callsOf('end', 'reset').findLast(({ began }) => began < call.began);
      return latest?.kind !== 'end' && (isProgramBusy || isEnding);
    }
    default:
      // `end` and `reset` give up on a scope that is still starting.
      return (
        isProgramBusy || runs.some(({ phase, thing }) => phase === 'end' || thing.isAfterthought)
      );
  }
}

export function* aCallWaitsOnlyForWhatItIsAbout(history) {
  for (const call of history.calls) {
    const times = history.idleTimes.filter((time) => isPending(call, time));
    const time = times.find((each) => !hasReasonToWait(history, call, each));
    if (time) yield `${call.name} has no reason to wait at ${time}`;
  }
}

export function* aScopeIsBuiltAfterTheFirstCheck(history) {
  const [first] = history.callsOf('check', 'init', 'start');
  for (const { name, built } of history.scopes) {
    if (built === NEVER || history.wasCalled(['end', 'reset'], 0, built)) continue;
    const early = history.things.filter(
      ({ declared, disposed }) => declared < first.began && disposed > built,
    );
    for (const hook of early.flatMap(({ hooks }) => hooks).filter(({ check }) => check)) {
      const isChecked = history
        .runsOf('check')
        .some((run) => run.hook === hook && run.settled < built && !hasFailed(run));
      if (!isChecked) yield `${name} was built before ${hook.name} was checked`;
    }
  }
}

function hasStarted(history, hook, time) {
  const init = history.runsOf('init').findLast((run) => run.hook === hook && run.began < time);
  return init?.outcome === 'succeeded' && init.settled < time;
}

function* unstarted(history, things, call) {
  for (const hook of things
    .filter(({ disposed }) => disposed > call.settled)
    .flatMap(({ hooks }) => hooks)) {
    if (!hasStarted(history, hook, call.settled))
      yield `${call.name} resolved without ${hook.name}`;
  }
}

export function* startResolvesWithAllStarted(history) {
  for (const call of history.callsOf('start').filter(({ result }) => result)) {
    const { scope } = call;
    const isOwn = (thing) => thing.scope === scope && !thing.isAfterthought;
    yield* unstarted(history, history.things.filter(isOwn), call);
    if (call.result.value !== scope.name) yield `${call.name} has another value`;
  }
}

export function* initResolvesWithAllStarted(history) {
  for (const call of history.callsOf('init')) {
    if (call.error || call.settled === NEVER || history.hasEnded(call.settled)) continue;
    if (history.wasCalled(['reset'], call.began, call.settled)) continue;
    // A failure holds back what was declared before it, but nothing that comes later.
    const failures = history.runs.filter(
      (run) => hasFailed(run) && !run.thing.scope && run.phase !== 'end',
    );
    const lastFailure = Math.max(0, ...failures.map(failedAt).filter((at) => at < call.settled));
    const isDue = ({ scope, declared }) =>
      !scope && lastFailure < declared && declared < call.began;
    yield* unstarted(history, history.things.filter(isDue), call);
  }
}

export function* aLateTargetCatchesUpBeforeItIsDisposed(history) {
  for (const call of history.callsOf('dispose')) {
    const { thing, settled } = call;
    if (thing.scope || thing.by || !history.hasPassed(['init'], thing.declared)) continue;
    const isDisturbed =
      history.wasCalled(['end', 'reset'], 0, settled) ||
      history.runs.some((run) => !run.thing.scope && !isStray(run) && failedAt(run) < settled);
    if (isDisturbed) continue;
    for (const hook of thing.hooks) {
      if (!hasStarted(history, hook, settled)) yield `${call.name} skipped ${hook.name}`;
    }
  }
}
