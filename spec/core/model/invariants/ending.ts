// What has started is ended, once. Each function yields the faults that it finds in a history.
import { isAwaited, isStray, NEVER } from '../history.js';

const successes = (history) => history.runsOf('init').filter((run) => run.outcome === 'succeeded');
const endsOf = (history, init) => history.runs.filter(({ closes }) => closes === init);

/** The runs that keep something from being over: pending ones, and an `init` that has not been ended. */
function unfinished(history, time) {
  const open = successes(history).filter(
    (init) =>
      init.settled < time && init.givenUp === NEVER && !(endsOf(history, init)[0]?.began < time),
  );
  return [...open, ...history.runs.filter((run) => isAwaited(run, time) && !isStray(run))];
}

export function* eachStartHasOneEnd(history) {
  for (const init of successes(history)) {
    const { length } = endsOf(history, init);
    if (length !== 1) yield `${init.name} has ${length} ends`;
  }
  for (const end of history.runsOf('end')) if (!end.closes) yield `${end.name} has no start`;
}

export function* aLateSuccessIsEndedAtOnce(history) {
  for (const end of history.runs.filter(isStray)) {
    if (end.closes.isDoubtful) continue;
    if (end.began > history.idleAfter(end.closes.settled)) yield `${end.name} was put off`;
  }
}

export function* onlyResetStartsAgain(history) {
  for (const init of history.runsOf('init')) {
    const { hook, thing, began } = init;
    const earlier = history.runs.filter((run) => run.hook === hook && run.began < began);
    const last = earlier.findLast(({ phase }) => phase === 'init');
    // One that stopped because a neighbour failed has not started, and goes on with the unreached.
    const mayRepeat = last?.outcome === 'obeyed' || history.wasEnding(last?.began, began);
    if (last && (thing.scope || !mayRepeat)) yield `${init.name} again`;
    if (unfinished(history, began).some((run) => run.hook === hook))
      yield `${init.name} over itself`;
    const check = earlier.findLast(({ phase, givenUp }) => phase === 'check' && givenUp === NEVER);
    if (hook.check && check?.outcome !== 'succeeded') yield `${init.name} without its check`;
  }
}

/** The things that a call has finished with once it settles. */
function thingsEndedBy(history, call) {
  if (call.kind === 'dispose') return [call.thing];
  const endsScope = call.kind === 'endScope' || (call.kind === 'start' && call.error);
  return endsScope ? history.things.filter(({ scope }) => scope === call.scope) : [];
}

export function* whatACallHasEndedIsOver(history) {
  for (const call of history.calls.filter(({ settled }) => settled < NEVER)) {
    const things = thingsEndedBy(history, call);
    if (!things.length) continue;
    const later = history.runs.filter((run) => run.began > call.settled && !isStray(run));
    for (const run of [...unfinished(history, call.settled), ...later]) {
      // A failed start leaves a thing that is being disposed to that disposal.
      if (call.kind === 'start' && run.thing.disposed < call.settled) continue;
      if (things.includes(run.thing)) yield `${run.name} outlasts ${call.name}`;
    }
  }
}

export function* nothingOutlastsTheProgram(history) {
  for (const call of history.callsOf('end', 'reset').filter(({ settled }) => settled < NEVER)) {
    const isFinal = call.kind === 'end' && !history.wasCalled(['reset'], call.began, call.settled);
    for (const run of unfinished(history, history.idleAfter(call.settled))) {
      const isOlder = (run.closes ?? run).began < call.began;
      const isRestarted = history.wasCalled(['reset'], call.began, run.began);
      if (isOlder || (isFinal && !isRestarted)) yield `${run.name} outlasts ${call.name}`;
    }
  }
}

export function* endStartsNothingThatComesAfterIt(history) {
  for (const { name, thing, began } of history.runsOf('init')) {
    // What a handler declares belongs with that handler's batch.
    if (thing.scope || thing.by) continue;
    const end = history.callsOf('end').findLast((call) => call.began < thing.declared);
    if (!end || history.wasCalled(['reset'], end.began, began)) continue;
    if (history.hasPassed(['init'], end.began)) yield `${name} after ${end.name}`;
  }
}

export function* whatIsDisposedInTimeNeverStarts(history) {
  for (const { name, thing, began } of history.runsOf('init')) {
    if (began < thing.disposed) continue;
    const isReached = history
      .runsOf('init')
      .some((run) => run.thing === thing && run.began < thing.disposed);
    const mayBeLate = thing.scope
      ? thing.isAfterthought
      : history.wasCalled(['init'], 0, thing.disposed);
    if (!isReached && !mayBeLate) yield `${name} after its disposal`;
  }
}

export function* noTimerIsLeft({ timersLeft }) {
  if (timersLeft) yield `${timersLeft} timers are left`;
}
