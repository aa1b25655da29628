// Tracks what has started, and ends each thing once. The program has a life cycle, and so has each scope.

import type { AttributeError } from '../core/errors.js';
import { tick } from '../core/registry/clock.js';
import type { DeclarationRecord, ScopeRecord } from '../core/registry/records.js';
import type { Phase } from '../core/types/model.js';
import { deliver, gather } from '../core/undelivered.js';
import { HandlerCall } from './handler-call.js';
import type { Steps } from './job-queue.js';
import { type Frame, running } from './running.js';

/** A scope as the program's life cycle sees it: a single entry among the things to end. */
export interface OpenScope extends ScopeRecord {
  /** Lets the scope be sorted like a declaration. `rank` is the highest `order` in the scope, and at least 0. */
  readonly use: { readonly rank: number };
  readonly lifeCycle: LifeCycle;
  /**
   * Ends the scope for the program. Returns the errors, unless the scope's owner has called `end`
   * and gets them.
   */
  endForProgram(): Steps<AttributeError[]>;
}

type Started = DeclarationRecord | OpenScope;

/** Returns a promise if disposals are under way, which have to finish before the next step. */
export type WaitForDisposals = () => Promise<unknown> | undefined;

export class LifeCycle {
  /** The latest phase that has begun. */
  phase: Phase = 'declare';
  /** Batches created before this tick start no further handler. */
  stoppedAt = 0;
  declare hasEnded?: boolean;
  /**
   * Called before each step of `endAll`, to end the scopes started meanwhile whose `order` is at
   * least that of the last entry of `queue`, which ends next.
   */
  declare beforeEndStep?: (
    queue: readonly Started[],
    waitForDisposals: WaitForDisposals | undefined,
  ) => Steps<AttributeError[]>;
  readonly #calls = new Map<DeclarationRecord, HandlerCall>();
  readonly #program: LifeCycle;
  /** What is owed an `end`, with its start time. The code that removes an entry must end it. */
  readonly #owed = new Map<Started, number>();

  constructor(program?: LifeCycle) {
    this.#program = program ?? this;
  }

  /** The handler calls that have no outcome yet. */
  get calls(): Map<DeclarationRecord, HandlerCall> {
    // Calls on the stack are recorded only on demand, since most return before anything reads this map.
    this.#recordCalls(running.frame);
    return this.#calls;
  }

  /** Calls a handler. `onOutcome` gets the finished call, before this returns if the handler is synchronous. */
  call(
    declaration: DeclarationRecord,
    phase: Phase,
    onOutcome: (call: HandlerCall) => void,
  ): HandlerCall {
    const call = new HandlerCall(declaration, phase, onOutcome, this);
    if (!call.run()) this.#list(call);
    return call;
  }

  /** Adds this life cycle's calls among a frame and the frames around it, the outermost first. */
  #recordCalls(frame: Frame | undefined): void {
    if (!frame) return;
    this.#recordCalls(frame.outer);
    const call = frame as HandlerCall;
    if (call.owner === this && !call.outcome) this.#list(call);
  }

  /** The call removes itself when it gets its outcome. */
  #list(call: HandlerCall): void {
    this.#calls.set(call.declaration, call);
    call.listedIn = this.#calls;
  }

  /** Ends an `init` that succeeded after it was given up on. The program does so, as the scope may be gone. */
  onLateSuccess({ declaration, phase, state }: HandlerCall): void {
    if (phase !== 'init' || !declaration.handler.phases.end) return;
    const print = ({ outcome }: HandlerCall): void => {
      if (typeof outcome === 'object') console.error(outcome);
    };
    this.#program.call({ ...declaration, state }, 'end', print);
  }

  /** Records that something has started, and is owed an `end`. A second call updates its start time. */
  owe(started: Started, at: number = tick()): void {
    this.#owed.set(started, at);
  }

  owes(started: Started): boolean {
    return this.#owed.has(started);
  }

  /** Removes an entry from what is owed an `end`. Returns whether it was there. */
  take(started: Started): boolean {
    return this.#owed.delete(started);
  }

  /** What has started after this tick, and every scope that is starting or ending: `scope.ts` gives those a time beyond any tick. */
  owedSince(time: number): Started[] {
    return [...this.#owed].flatMap(([started, at]) => (at > time ? [started] : []));
  }

  /** The candidates that are owed an `end`, sorted by `order` and then start time. The last one ends first. */
  endOrderOf(candidates: Iterable<Started> = this.#owed.keys()): Started[] {
    const startOf = (started: Started): number => this.#owed.get(started) ?? 0;
    const owed = [...candidates].filter(startOf);
    return owed.sort((a, b) => a.use.rank - b.use.rank || startOf(a) - startOf(b));
  }

  /** Waits for disposals, and then for the pending handlers: all of them, or only those of `among`. */
  *wait(waitForDisposals: WaitForDisposals | undefined, among?: ReadonlySet<Started>): Steps {
    const disposals = waitForDisposals?.();
    if (disposals) yield disposals;
    // A Map's iterator also visits the calls that are added meanwhile.
    for (const [declaration, call] of this.calls) {
      if (!among || among.has(declaration)) yield call.finished();
    }
  }

  /** Ends the candidates that have started. Returns their errors. */
  *end(
    candidates: readonly Started[],
    waitForDisposals?: WaitForDisposals,
  ): Steps<AttributeError[]> {
    const among = new Set(candidates);
    const errors: AttributeError[] = [];
    yield* this.wait(waitForDisposals, among);
    for (const queue = this.endOrderOf(among); queue.length; ) {
      yield* this.#endNext(queue, errors);
      yield* this.wait(waitForDisposals, among);
    }
    return deliver(errors);
  }

  *endAll(waitForDisposals?: WaitForDisposals): Steps<AttributeError[]> {
    this.phase = 'end';
    const errors: AttributeError[] = [];
    const queue = this.endOrderOf();
    while (true) {
      yield* this.wait(waitForDisposals);
      if (this.beforeEndStep) gather(errors, yield* this.beforeEndStep(queue, waitForDisposals));
      if (!queue.length) break;
      yield* this.#endNext(queue, errors);
    }
    this.hasEnded = true;
    return deliver(errors);
  }

  *#endNext(queue: Started[], errors: AttributeError[]): Steps {
    const calls: HandlerCall[] = [];
    for (const started of takeStep(queue, (each) => this.owes(each))) {
      // A scope removes itself only after it has ended, so that `endNow` still finds its remaining handlers.
      if ('lifeCycle' in started) {
        if (this.owes(started)) gather(errors, yield* started.endForProgram());
      } else if (this.take(started)) {
        const call = this.call(started, 'end', ({ outcome }) => {
          if (typeof outcome === 'object') gather(errors, [outcome]);
        });
        if (!call.outcome) calls.push(call);
      }
    }
    for (const call of calls) if (!call.outcome) yield call.finished();
  }
}

function startingCalls({ calls }: LifeCycle): HandlerCall[] {
  return [...calls.values()].filter(({ phase }) => phase !== 'end');
}

/**
 * Cuts short a scope's start or the program's: aborts pending `check` and `init` calls, and stops
 * the existing batches.
 */
export function stopStarting(lifeCycle: LifeCycle, reason?: unknown): void {
  lifeCycle.stoppedAt = tick();
  for (const call of startingCalls(lifeCycle)) call.abort(reason);
}

/** Like `stopStarting`, and also stops waiting for the aborted handlers. */
export function giveUpStarting(lifeCycle: LifeCycle, reason?: unknown): void {
  stopStarting(lifeCycle, reason);
  for (const call of startingCalls(lifeCycle)) call.giveUp(reason);
}

interface QueueEntry {
  readonly use: { readonly rank: number; readonly isConcurrent?: boolean | undefined };
}

/**
 * Takes one step off the end of a queue: the next entry and, if that is `concurrent`, the
 * neighbours that run along with it. An entry without a handler for the phase does not separate two
 * neighbours.
 */
export function takeStep<Entry extends QueueEntry>(
  queue: Entry[],
  hasHandler: (entry: Entry) => boolean,
): Entry[] {
  const first = queue.pop() as Entry;
  const step = [first];
  if (!first.use.isConcurrent || !hasHandler(first)) return step;
  for (let next = queue.at(-1); next?.use.rank === first.use.rank; next = queue.at(-1)) {
    if (!next.use.isConcurrent && hasHandler(next)) break;
    step.push(queue.pop() as Entry);
  }
  return step;
}
