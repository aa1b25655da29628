// What happened in one program, for the invariants to judge afterwards.
//
// A thing is a value, class or instance, and has hooks. A run is one call of a hook's handler, and a
// call is one call of the library. Times count the lines of the log; what has not happened is at NEVER.

export const NEVER = Number.POSITIVE_INFINITY;

export const isPending = (span, time) => span.began < time && time < span.settled;

/** Until it settled, or the library gave up on it. */
export const isAwaited = (run, time) => isPending(run, time) && time < run.givenUp;

export const hasFailed = (run) => run.outcome === 'failed' || run.timedOut < NEVER;
export const failedAt = (run) => (hasFailed(run) ? Math.min(run.settled, run.timedOut) : NEVER);

/** The end of an `init` that succeeded after it was given up on. It belongs to no call. */
export const isStray = (run) => run.phase === 'end' && run.closes?.givenUp < NEVER;

export const areNeighbours = (a, b) =>
  a.thing.scope === b.thing.scope &&
  a.phase === b.phase &&
  a.hook.concurrent &&
  b.hook.concurrent &&
  a.hook.order === b.hook.order;

export const isDisposed = (run) => run.thing.disposed < run.began;

/** A run, and the concurrent neighbours that began along with it. */
export function stepOf(history, run) {
  const moment = history.idleAfter(run.began);
  return history.runs.filter(
    (other) =>
      other === run || (areNeighbours(other, run) && history.idleAfter(other.began) === moment),
  );
}

export function* pairsOf(list) {
  for (const [position, first] of list.entries()) {
    for (const second of list.slice(position + 1)) yield [first, second];
  }
}

function leavesOf(error) {
  return error?.errors?.length ? error.errors.flatMap(leavesOf) : [error];
}

export class History {
  log = [];
  things = [];
  scopes = [];
  runs = [];
  calls = [];
  /** Errors that were printed, or left as unhandled rejections. */
  reports = [];
  /** The times at which no microtask was left. */
  idleTimes = [];

  note(line) {
    return this.log.push(line);
  }

  report(way, error) {
    const report = { way, error, at: this.note(`${way}: ${error?.message ?? error}`) };
    this.reports.push(report);
    return report;
  }

  callsOf(...kinds) {
    return this.calls.filter(({ kind }) => kinds.includes(kind));
  }

  runsOf(phase) {
    return this.runs.filter((run) => run.phase === phase);
  }

  wasCalled(kinds, from, to) {
    return this.callsOf(...kinds).some(({ began }) => from < began && began < to);
  }

  /** Whether `end` or `reset` was under way at some time between these two. */
  wasEnding(from, to) {
    return this.callsOf('end', 'reset').some(({ began, settled }) => began < to && from < settled);
  }

  startUpRollbacks() {
    const failed = this.callsOf('init').filter(
      (call) => call.error && !this.hasPassed(['init'], call.began),
    );
    return failed.map(({ error, settled }) => ({
      began: Math.min(...this.runsIn(error).map(failedAt)),
      settled,
    }));
  }

  /** The times during which the program may end scopes. */
  scopeEndings() {
    return [...this.callsOf('end', 'reset'), ...this.startUpRollbacks()].sort(
      (a, b) => a.began - b.began,
    );
  }

  wasEndingScopes(from, to = from) {
    return this.scopeEndings().some(({ began, settled }) => began < to && from < settled);
  }

  /** Whether `end` has been called, and no `reset` has completed since. */
  hasEnded(time) {
    const resets = this.callsOf('reset').filter(({ settled }) => settled < time);
    return this.wasCalled(['end'], resets.at(-1)?.began ?? 0, time);
  }

  /** Whether one of these calls has resolved, and nothing has undone that. */
  hasPassed(kinds, time) {
    return this.callsOf(...kinds).some(
      (call) =>
        call.settled < time &&
        !call.error &&
        !this.hasEnded(call.began) &&
        !this.wasCalled(['reset'], call.began, time),
    );
  }

  /** The library learns of a result some microtasks after the log does, but by this time. */
  idleAfter(time) {
    return this.idleTimes.find((idle) => idle > time) ?? NEVER;
  }

  /** Whether `error` tells of what this run threw. */
  tellsOfThrow(error, run) {
    return !!run.error && leavesOf(error).some((leaf) => [leaf, leaf?.cause].includes(run.error));
  }

  tellsOfTimeout(error, run) {
    const text = new RegExp(`\\b${run.thing.name}\\b.* ${run.phase} took over`);
    return run.timedOut < NEVER && leavesOf(error).some((leaf) => text.test(leaf?.message));
  }

  runsIn(error) {
    return this.runs.filter(
      (run) => this.tellsOfThrow(error, run) || this.tellsOfTimeout(error, run),
    );
  }
}
