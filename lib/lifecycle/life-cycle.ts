// What has started is ended, once. The program has one of these, and so has each scope.

import type { AttributeError } from '../core/errors.js';
import { tick } from '../core/registry/clock.js';
import type { DeclarationRecord, ScopeRecord } from '../core/registry/records.js';
import type { Phase } from '../core/types/model.js';
import { HandlerCall } from './handler-call.js';
import type { Steps } from './job-queue.js';

/** A scope as the program sees it: one thing among all that it has to end. */
export interface OpenScope extends ScopeRecord {
  /** It is sorted as a declaration is, by the highest `order` in it. */
  readonly use: { readonly rank: number };
  readonly lifeCycle: LifeCycle;
  /** Ends it, and gives the errors that nobody else is waiting for. */
  takeTurn(): Steps<AttributeError[]>;
}

type Started = DeclarationRecord | OpenScope;

/** Gives a promise if there is other work that has to finish before the next step. */
export type WaitForDisposals = () => Promise<unknown> | undefined;

export class LifeCycle {
  /** The latest phase that has begun. */
  phase: Phase = 'declare';
  /** Batches from before this time start no further handler. */
  stoppedAt = 0;
  hasEnded = false;
  /** Ends what has come since `endAll` began, and goes before something of this `order`. */
  beforeEndStep?: (
    rank: number,
    waitForDisposals: WaitForDisposals | undefined,
  ) => Steps<AttributeError[]>;
  /** The errors of `endAll` so far, while it is under way. */
  readonly endErrors: AttributeError[] = [];
  readonly #calls = new Map<DeclarationRecord, HandlerCall>();
  /** The calls whose handlers have not yet returned. Linked, since emptying an array each time is slow. */
  #innermost: HandlerCall | undefined;
  readonly #program: LifeCycle;
  /** What is owed an `end`, each with the time of its start. Whoever takes it out calls its handler. */
  readonly #owed = new Map<Started, number>();

  constructor(program?: LifeCycle) {
    this.#program = program ?? this;
  }

  /** The handlers that are at work. */
  get calls(): Map<DeclarationRecord, HandlerCall> {
    // Most are through before anyone asks, and are never entered.
    this.#recordCalls(this.#innermost);
    return this.#calls;
  }

  /** Calls a handler. `onOutcome` hears how it went, before this returns if the handler is synchronous. */
  call(
    declaration: DeclarationRecord,
    phase: Phase,
    onOutcome: (call: HandlerCall) => void,
  ): HandlerCall {
    const call = new HandlerCall(declaration, phase, onOutcome, this);
    call.outer = this.#innermost;
    this.#innermost = call;
    if (!call.run()) this.#calls.set(declaration, call);
    this.#innermost = call.outer;
    call.outer = undefined;
    return call;
  }

  /** Enters a call and those around it, the oldest first. */
  #recordCalls(call: HandlerCall | undefined): void {
    if (!call) return;
    this.#recordCalls(call.outer);
    if (!call.outcome) this.#calls.set(call.declaration, call);
  }

  onSettled({ declaration }: HandlerCall): void {
    if (this.#calls.size) this.#calls.delete(declaration);
  }

  /** An `init` that was given up on has succeeded after all. Its scope may be gone by now. */
  onLateSuccess({ declaration, phase }: HandlerCall): void {
    if (phase !== 'init' || !declaration.handler.phases.end) return;
    const print = ({ outcome }: HandlerCall): void => {
      if (typeof outcome === 'object') console.error(outcome);
    };
    this.#program.call(declaration, 'end', print);
  }

  owe(started: Started, at: number = tick()): void {
    this.#owed.set(started, at);
  }

  owes(started: Started): boolean {
    return this.#owed.has(started);
  }

  /** Counts it as ended. Returns whether it was owed. */
  take(started: Started): boolean {
    return this.#owed.delete(started);
  }

  /** What has started after this time, and the scopes that are starting or ending. */
  owedSince(time: number): Started[] {
    return [...this.#owed].flatMap(([started, at]) => (at > time ? [started] : []));
  }

  /** Those of these that are owed. The next to end is last: a higher `order`, and then a later start. */
  queueOf(candidates: Iterable<Started> = this.#owed.keys()): Started[] {
    const startOf = (started: Started): number => this.#owed.get(started) ?? 0;
    const owed = [...candidates].filter(startOf);
    return owed.sort((a, b) => a.use.rank - b.use.rank || startOf(a) - startOf(b));
  }

  /** Waits for the gate, and then until no handler is at work: none of these, or none at all. */
  *wait(waitForDisposals: WaitForDisposals | undefined, among?: ReadonlySet<Started>): Steps {
    const disposals = waitForDisposals?.();
    if (disposals) yield disposals;
    // A Map's iterator also meets the calls that are added meanwhile.
    for (const [declaration, call] of this.calls) {
      if (!among || among.has(declaration)) yield call.finished();
    }
  }

  /** Ends those of these that have started. */
  *end(
    candidates: readonly Started[],
    waitForDisposals?: WaitForDisposals,
  ): Steps<AttributeError[]> {
    const among = new Set(candidates);
    const errors: AttributeError[] = [];
    yield* this.wait(waitForDisposals, among);
    for (const queue = this.queueOf(among); queue.length; ) {
      yield* this.#endNext(queue, errors);
      yield* this.wait(waitForDisposals, among);
    }
    return errors;
  }

  *endAll(waitForDisposals?: WaitForDisposals): Steps<AttributeError[]> {
    this.phase = 'end';
    const errors = this.endErrors;
    const queue = this.queueOf();
    while (true) {
      yield* this.wait(waitForDisposals);
      const rank = queue.at(-1)?.use.rank ?? Number.NEGATIVE_INFINITY;
      if (this.beforeEndStep) errors.push(...(yield* this.beforeEndStep(rank, waitForDisposals)));
      if (!queue.length) break;
      yield* this.#endNext(queue, errors);
    }
    this.hasEnded = true;
    return errors.splice(0);
  }

  *#endNext(queue: Started[], errors: AttributeError[]): Steps {
    const calls: HandlerCall[] = [];
    for (const started of takeStep(queue, (each) => this.owes(each))) {
      // A scope takes itself out once it has ended, so that an exit finds what is left of it.
      if ('lifeCycle' in started) {
        if (this.owes(started)) errors.push(...(yield* started.takeTurn()));
      } else if (this.take(started)) {
        const call = this.call(started, 'end', ({ outcome }) => {
          if (typeof outcome === 'object') errors.push(outcome);
        });
        if (!call.outcome) calls.push(call);
      }
    }
    for (const call of calls) if (!call.outcome) yield call.finished();
  }
}

// Cuts a start short: a scope's, or the program's when the process is going down.

function startingCalls({ calls }: LifeCycle): HandlerCall[] {
  return [...calls.values()].filter(({ phase }) => phase !== 'end');
}

/** Starts nothing more of what is declared so far, and aborts the handlers that are starting. */
export function stopStarting(lifeCycle: LifeCycle, reason?: unknown): void {
  lifeCycle.stoppedAt = tick();
  for (const call of startingCalls(lifeCycle)) call.abort(reason);
}

/** The same, and stops waiting for those handlers. */
export function giveUpStarting(lifeCycle: LifeCycle, reason?: unknown): void {
  stopStarting(lifeCycle, reason);
  for (const call of startingCalls(lifeCycle)) call.giveUp(reason);
}

interface QueueEntry {
  readonly use: { readonly rank: number; readonly isConcurrent?: boolean | undefined };
}

/**
 * Takes one step off the end of a queue: the next entry and, if that is `concurrent`, the neighbours
 * that run along with it. An entry that has no handler for the phase does not part two neighbours.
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
