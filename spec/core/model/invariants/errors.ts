// An error goes to whoever caused it, and none is lost.
import { failedAt, hasFailed, isPending, isStray, NEVER } from '../history.js';

const rejected = (history) => history.calls.filter(({ error }) => error);

export function* noErrorIsLost(history) {
  const told = [...rejected(history), ...history.reports.filter(({ way }) => way !== 'claimed')];
  for (const run of history.runs) {
    if (run.error && !told.some(({ error }) => history.tellsOfThrow(error, run))) {
      yield `the error of ${run.name} is lost`;
    }
    const hasTimedOut = run.timedOut < NEVER && run.timedOut === run.givenUp;
    if (hasTimedOut && !told.some(({ error }) => history.tellsOfTimeout(error, run))) {
      yield `the timeout of ${run.name} is lost`;
    }
  }
  for (const { name, buildError, start } of history.scopes) {
    if (buildError && start.error !== buildError) yield `the error of ${name}'s build is lost`;
  }
}

function isConcernOf(history, call, run) {
  const { thing } = run;
  switch (call.kind) {
    case 'declare':
      return thing === call.thing || thing.declared > call.began;
    case 'dispose':
      return thing === call.thing || (thing.by && isConcernOf(history, call, thing.by));
    case 'endScope':
      return thing.scope === call.scope;
    case 'start':
      return thing.scope
        ? thing.scope === call.scope
        : !history.hasPassed(['check', 'init'], call.began);
    case 'check':
    case 'init':
      return !thing.scope || (run.phase === 'end' && !history.hasPassed(['init'], call.began));
    default:
      return run.phase === 'end';
  }
}

function isRefusedStart(history, { kind, scope, error, began, settled }) {
  if (kind !== 'start') return false;
  if (error.code === 'ALREADY_ENDED')
    return history.hasEnded(settled) || history.wasEndingScopes(began, settled);
  return error === scope.buildError || error === scope.controller.signal.reason;
}

export function* aCallGetsOnlyItsOwnErrors(history) {
  for (const call of rejected(history).filter((each) => !isRefusedStart(history, each))) {
    const runs = history.runsIn(call.error);
    if (!runs.length) yield `${call.name} rejects without a cause: ${call.error.stack}`;
    for (const run of runs) {
      if (!isConcernOf(history, call, run)) yield `${call.name} got the error of ${run.name}`;
    }
  }
}

export function* anAbortAddsNoErrorOfItsOwn(history) {
  for (const run of history.runs.filter(({ outcome }) => outcome === 'obeyed')) {
    const blames = ({ message }) =>
      message?.includes(`failed in ${run.phase}: ${run.signal.reason.message}`);
    const told = [...rejected(history), ...history.reports];
    if (told.some(({ error }) => blames(error))) yield `${run.name} is blamed for its abort`;
  }
}

export function* anAbortedStartRejects(history) {
  for (const scope of history.scopes.filter(({ start }) => start.result)) {
    const { start, aborted } = scope;
    const isStarting = ({ thing, phase }) =>
      thing.scope === scope && phase !== 'end' && !thing.isAfterthought && thing.disposed > aborted;
    const wasPending = history.runs.filter(isStarting).some((run) => isPending(run, aborted));
    if (aborted < start.began || wasPending) yield `${start.name} ignored its signal`;
  }
}

function mayBeReported(history, { way, error, at }, run) {
  const { scope, isAfterthought } = run.thing;
  if (way === 'unhandled') return !scope || isAfterthought;
  const isAbandoned = run.givenUp < NEVER && history.tellsOfThrow(error, run);
  const isRefused = scope?.start.error && isRefusedStart(history, scope.start);
  // A start that was aborted before its build leaves the program's check behind.
  const isLeftBehind =
    !scope && history.scopes.some(({ aborted, built }) => aborted < at && built === NEVER);
  return isAbandoned || isStray(run) || isRefused || isLeftBehind;
}

export function* onlyWhatNoCallCanCarryIsReported(history) {
  for (const report of history.reports.filter(({ way }) => way !== 'claimed')) {
    const { way, error } = report;
    const runs = history.runsIn(error);
    const isWarning = way === 'printed' && typeof error === 'string' && error.includes('reset()');
    if (!runs.length && !isWarning) yield `${way} without a cause: ${error?.stack ?? error}`;
    for (const run of runs) {
      // A timeout's message names the thing and the phase, so it may fit several runs.
      const alike = runs.filter(({ thing, phase }) => thing === run.thing && phase === run.phase);
      if (!alike.some((each) => mayBeReported(history, report, each)))
        yield `the error of ${run.name} was ${way}`;
    }
  }
}

/** The failures of what the program declared after start-up, where no disposal or reset came between. */
function lateFailures(history) {
  return history.runs.filter((run) => {
    const { scope, by, declared } = run.thing;
    if (!hasFailed(run) || scope || by || run.phase === 'end') return false;
    return (
      history.hasPassed(['init'], declared) &&
      run.givenUp === NEVER &&
      !history.wasCalled(['dispose', 'reset', 'end'], declared, history.idleAfter(failedAt(run)))
    );
  });
}

export function* aLateErrorGoesToTheCallThatCameForIt(history) {
  const calls = history.callsOf('check', 'init');
  for (const run of lateFailures(history)) {
    const { declared } = run.thing;
    const owner = calls.find(({ began }) => declared < began && began < run.settled);
    if (
      !owner ||
      rejected(history).some((call) => call.kind === 'declare' && call.thing === run.thing)
    )
      continue;
    if (!history.tellsOfThrow(owner.error, run))
      yield `${owner.name} missed the error of ${run.name}`;
    for (const call of calls.filter(({ error }) => history.tellsOfThrow(error, run))) {
      const isBetween = (thing) =>
        !thing.scope && !thing.by && owner.began < thing.declared && thing.declared < call.began;
      if (call.began < owner.began || history.things.some(isBetween)) {
        yield `${call.name} got the error of ${run.name}, which is for ${owner.name}`;
      }
    }
  }
}
