// What has started is ended, once. The program has one of these, and so has each scope.

import type { AttributeError } from '../errors/attribute-error.js';
import type { Origin } from '../location/call-of.js';
import { tick } from '../registry/clock.js';
import type { DeclarationRecord, ScopeRecord } from '../registry/records.js';
import type { Phase } from '../types/model.js';
import { Call } from './call.js';
import type { Steps } from './lane.js';
import { takeStep } from './neighbours.js';

/** A scope as the program sees it: one thing among all that it has to end. */
export interface OpenScope extends ScopeRecord {
  /** The call of `start`, with the highest `order` in the scope. */
  readonly use: Origin & { readonly rank: number };
  readonly lifeCycle: LifeCycle;
  /** Ends it, and gives the errors that nobody else is waiting for. */
  takeTurn(): Steps<AttributeError[]>;
}

type Started = DeclarationRecord | OpenScope;

/** Gives a promise if there is other work that has to finish before the next step. */
export type Gate = () => Promise<unknown> | undefined;

export class LifeCycle {
  /** The latest phase that has begun. */
  phase: Phase = 'declare';
  /** Batches from before this time start no further handler. */
  stoppedAt = 0;
  /** Who may open a scope. */
  admits: 'anyone' | 'handlers' | 'nobody' = 'anyone';
  readonly #program: LifeCycle;
  /** What is owed an `end`, each with the time of its start. Whoever takes it out calls its handler. */
  readonly #owed = new Map<Started, number>();
  /** What has come to be owed while `end` is under way. */
  readonly #arrivals = new Set<Started>();
  readonly #calls = new Map<DeclarationRecord, Call>();

  constructor(program?: LifeCycle) {
    this.#program = program ?? this;
  }

  call(declaration: DeclarationRecord, phase: Phase, onOutcome: (call: Call) => void): Call {
    const settle = (): void => {
      this.#calls.delete(declaration);
      onOutcome(call);
    };
    const call: Call = new Call(declaration, phase, settle, this.#onLateSuccess);
    this.#calls.set(declaration, call);
    return call;
  }

  /** An `init` that was given up on has succeeded after all. Its scope may be gone by now. */
  readonly #onLateSuccess = ({ declaration, phase }: Call): void => {
    if (phase !== 'init' || !declaration.handler.phases.end) return;
    const print = ({ outcome }: Call): void => {
      if (typeof outcome === 'object') console.error(outcome);
    };
    this.#program.call(declaration, 'end', print).run();
  };

  owe(started: Started, at: number = tick()): void {
    this.#owed.set(started, at);
    if (this.phase === 'end') this.#arrivals.add(started);
  }

  owes(started: Started): boolean {
    return this.#owed.has(started);
  }

  /** Counts it as ended. Returns whether it was owed. */
  take(started: Started): boolean {
    this.#arrivals.delete(started);
    return this.#owed.delete(started);
  }

  /** Starts nothing more of what is declared so far, and aborts what is starting. */
  stop(reason: unknown): void {
    this.stoppedAt = tick();
    for (const call of this.#starting()) call.abort(reason);
  }

  /** Stops waiting for the handlers that are starting. */
  giveUp(reason: unknown): void {
    for (const call of this.#starting()) call.giveUp(reason);
  }

  /** Waits until no handler is at work: none of these declarations, or none at all. */
  *idle(among?: ReadonlySet<Started>): Steps {
    for (const [declaration, call] of this.#calls) {
      // A Map's iterator also meets the calls that are added meanwhile.
      if (!among || among.has(declaration)) yield call.finished();
    }
  }

  /** Ends those of these that have started. */
  *end(chosen: readonly Started[], gate?: Gate): Steps<AttributeError[]> {
    const among = new Set(chosen);
    const errors: AttributeError[] = [];
    yield* this.#wait(gate, among);
    for (const queue = this.#queueOf(among); queue.length; ) {
      yield* this.#endNext(queue, errors);
      yield* this.#wait(gate, among);
    }
    return errors;
  }

  /** Ends all that has started, and the scopes that are opened while it does so. */
  *endAll(gate?: Gate): Steps<AttributeError[]> {
    this.phase = 'end';
    const errors: AttributeError[] = [];
    for (const queue = this.#queueOf(this.#owed.keys()); queue.length; ) {
      yield* this.#endArrivals((queue.at(-1) as Started).use.rank, errors, gate);
      yield* this.#endNext(queue, errors);
    }
    yield* this.#endArrivals(Number.NEGATIVE_INFINITY, errors, gate);
    this.admits = 'nobody';
    return errors;
  }

  /** For an exit, where nothing can be awaited: all that is owed, in the order of `end`. */
  *takeAll(): Iterable<DeclarationRecord> {
    for (const started of this.#queueOf(this.#owed.keys()).reverse()) {
      if (!this.take(started)) continue;
      if ('lifeCycle' in started) yield* started.lifeCycle.takeAll();
      else yield started;
    }
  }

  #starting(): Call[] {
    return [...this.#calls.values()].filter(({ phase }) => phase !== 'end');
  }

  /** The next to end is last: a higher `order` ends first, and then what started later. */
  #queueOf(chosen: Iterable<Started>): Started[] {
    const startOf = (started: Started): number => this.#owed.get(started) ?? 0;
    const owed = [...chosen].filter(startOf);
    return owed.sort((a, b) => a.use.rank - b.use.rank || startOf(a) - startOf(b));
  }

  *#wait(gate: Gate | undefined, among?: ReadonlySet<Started>): Steps {
    const others = gate?.();
    if (others) yield others;
    yield* this.idle(among);
  }

  /** Ends the newly opened scopes that go before something of this `order`. */
  *#endArrivals(rank: number, errors: AttributeError[], gate: Gate | undefined): Steps {
    for (let round = 0; ; round++) {
      yield* this.#wait(gate);
      const queue = this.#queueOf(this.#arrivals).filter(({ use }) => use.rank >= rank);
      // Otherwise a steady stream of new scopes would keep the next step waiting for ever.
      this.admits = queue.length && round ? 'handlers' : 'anyone';
      if (!queue.length) return;
      while (queue.length) yield* this.#endNext(queue, errors);
    }
  }

  *#endNext(queue: Started[], errors: AttributeError[]): Steps {
    const calls: Call[] = [];
    for (const started of takeStep(queue, (each) => this.owes(each))) {
      // A scope takes itself out once it has ended, so that an exit finds what is left of it.
      if ('lifeCycle' in started) {
        if (this.owes(started)) errors.push(...(yield* started.takeTurn()));
      } else if (this.take(started)) {
        const call = this.call(started, 'end', ({ outcome }) => {
          if (typeof outcome === 'object') errors.push(outcome);
        });
        if (!call.run()) calls.push(call);
      }
    }
    for (const call of calls) if (!call.outcome) yield call.finished();
  }
}
