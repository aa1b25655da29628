import type { AnyFunction } from 'attribute-handlers';
import { START, STOP } from './attributes.js';
import { Caller, isThenable, type Pending } from './caller.js';
import { isChild, onExit, pastExitOf } from './children.js';
import { Claims } from './claims.js';
import type { Engine, Job, Receiver } from './engine.js';
import { Inbox } from './inbox.js';
import {
  badArgument,
  clash,
  queueFull,
  SECONDS,
  sessionFailed,
  sessionStopped,
  unknownEvent,
} from './messages.js';
import { listenFor } from './signals.js';
import { joinStates, type State, type States } from './states.js';
import type { Child, ChildExit, Kernel, Session } from './types.js';

export interface SessionSetUp {
  engine: Engine;
  states: States;
  alias: string | undefined;
  label: string;
  maxQueue: number;
  kernelFor(sender: Session): Kernel;
}

export class LiveSession implements Receiver {
  readonly alias: string | undefined;
  readonly label: string;
  readonly stopped: Promise<void>;
  alive = true;

  readonly #engine: Engine;
  readonly #caller: Caller;
  readonly #inbox: Inbox;
  readonly #maxQueue: number;
  readonly #onStop: State | undefined;
  readonly #states: States = { events: new Map(), signals: new Map(), reapers: [] };
  readonly #claims: Claims;
  /** For each signal listener, how to remove it. */
  readonly #listeners: (() => void)[] = [];
  /** The job of each event's timer. One that has been queued but is no longer here was cancelled. */
  readonly #timed = new Map<string, Job>();
  #markStopped = (): void => {};

  constructor({ engine, states, alias, label, maxQueue, kernelFor }: SessionSetUp) {
    this.alias = alias;
    this.label = label;
    this.stopped = new Promise((resolve) => {
      this.#markStopped = resolve;
    });
    this.#engine = engine;
    this.#claims = new Claims(engine);
    this.#caller = new Caller({
      kernel: kernelFor(this),
      session: this,
      catchers: () => this.#states.signals.get('DIE') ?? [],
      fail: (state, event, error) => this.#fail(state, event, error),
    });
    this.#inbox = new Inbox(engine, this, (job) => this.#handle(job));
    this.#maxQueue = maxQueue;
    this.#onStop = states.events.get(STOP);
  }

  /** Adds handlers, all or none, and starts their timers and signal listeners. */
  wire({ events, signals, reapers }: States, callee: AnyFunction): void {
    this.#requireAlive(callee);
    const own = this.#states;
    const added = [...events].filter(([name]) => name !== START && name !== STOP);
    for (const [name, { declaration }] of added) {
      const rival = own.events.get(name);
      if (rival) throw clash(name, rival.declaration, declaration);
    }
    for (const [name, state] of added) {
      own.events.set(name, state);
      if (state.every) this.#setTimer(name, state, state.every, []);
    }
    for (const [name, states] of signals) {
      if (!own.signals.has(name))
        this.#listeners.push(listenFor(name, () => this.signal(name, [])));
      own.signals.set(name, joinStates(own.signals.get(name), states));
    }
    own.reapers = joinStates(own.reapers, reapers);
  }

  /** A synchronous error goes to the caller, and leaves no session behind. */
  start(state: State): void {
    try {
      const result = this.#caller.invoke(state, START, [], undefined);
      if (isThenable(result)) this.#inbox.waitFor(this.#caller.guard(result, state, START));
    } catch (error) {
      this.#close();
      this.#remove();
      throw error;
    }
  }

  yield(event: string, ...args: unknown[]): void {
    this.post(event, args, this, this.yield);
  }

  post(event: string, args: unknown[], sender: Session | undefined, callee: AnyFunction): void {
    const state = this.#stateFor(event, callee);
    this.requireRoom(callee);
    this.#inbox.enqueue({
      receiver: this,
      state,
      event,
      args,
      sender,
      kind: 'posted',
      next: undefined,
    });
  }

  call(event: string, args: unknown[], sender: Session | undefined, callee: AnyFunction): unknown {
    if (!this.#engine.sessions.has(this)) throw sessionStopped(callee, this.label);
    return this.#caller.invoke(this.#stateFor(event, callee), event, args, sender);
  }

  belongsTo(engine: Engine): boolean {
    return engine === this.#engine;
  }

  handlesSignal(name: string): boolean {
    return this.alive && this.#states.signals.has(name);
  }

  signal(name: string, args: unknown[], sender?: Session): void {
    this.#postToEach(this.#states.signals.get(name) ?? [], name, args, sender);
  }

  delay(event: string, seconds?: number, ...args: unknown[]): void {
    const state = this.#stateFor(event, this.delay);
    if (seconds === undefined) {
      this.#cancelTimer(event);
      return;
    }
    if (!Number.isFinite(seconds) || seconds < 0) throw badArgument(this.delay, SECONDS);
    this.#requireAlive(this.delay);
    this.#setTimer(event, state, seconds, args);
  }

  watch(child: Child): void {
    if (!isChild(child))
      throw badArgument(this.watch, 'Pass a child process, as spawn() returns it');
    this.#requireAlive(this.watch);
    if (this.#claims.has(child)) return;
    const pastExit = pastExitOf(child);
    if (pastExit) this.#reap(child, pastExit);
    else
      this.#claims.add(
        child,
        onExit(child, (exit) => this.#reap(child, exit)),
      );
  }

  hold(): () => void {
    this.#requireAlive(this.hold);
    const release = (): void => this.#claims.release(release);
    this.#engine.changeHolds(1);
    this.#claims.add(release, () => this.#engine.changeHolds(-1));
    return release;
  }

  stop(): void {
    if (!this.alive) return;
    this.#close();
    this.#engine.markStopping(this);
    this.#inbox.enqueue({
      receiver: this,
      state: this.#onStop,
      event: STOP,
      args: [],
      sender: undefined,
      kind: 'stop',
      next: undefined,
    });
  }

  receive(job: Job): void {
    this.#inbox.receive(job);
  }

  catchUp(): void {
    this.#inbox.catchUp();
  }

  requireRoom(callee: AnyFunction): void {
    this.#requireAlive(callee);
    if (this.#inbox.waiting >= this.#maxQueue) throw queueFull(callee, this.label, this.#maxQueue);
  }

  #requireAlive(callee: AnyFunction): void {
    if (!this.alive) throw sessionStopped(callee, this.label);
  }

  #stateFor(event: string, callee: AnyFunction): State {
    const state = this.#states.events.get(event);
    if (!state) throw unknownEvent(callee, this.label, event, [...this.#states.events.keys()]);
    return state;
  }

  #postToEach(states: State[], event: string, args: unknown[], sender?: Session): void {
    for (const state of states) {
      this.#inbox.enqueue({
        receiver: this,
        state,
        event,
        args,
        sender,
        kind: 'posted',
        next: undefined,
      });
    }
  }

  #setTimer(event: string, state: State, seconds: number, args: unknown[]): void {
    this.#cancelTimer(event);
    const job: Job = {
      receiver: this,
      state,
      event,
      args,
      sender: this,
      kind: 'timed',
      next: undefined,
    };
    const { timers } = this.#engine;
    const timer = timers.set(seconds * 1000, () => this.#inbox.enqueue(job));
    this.#timed.set(event, job);
    this.#claims.add(event, () => timers.cancel(timer));
    timers.fireDue();
  }

  #cancelTimer(event: string): void {
    this.#timed.delete(event);
    this.#claims.release(event);
  }

  #reap(child: Child, exit: ChildExit): void {
    const { reapers } = this.#states;
    this.#postToEach(reapers, 'CHLD', [exit]);
    this.#claims.release(child);
    // Watching has taken the `error` event that would otherwise have crashed the process.
    if (exit.error && !reapers.length) this.#fail(undefined, 'CHLD', exit.error);
  }

  #handle(job: Job): Pending {
    const { state, event, kind } = job;
    if (kind === 'posted')
      return this.#engine.sessions.has(this) ? this.#caller.attempt(job) : undefined;
    if (kind === 'timed') {
      if (this.#timed.get(event) !== job) return undefined;
      // Set only now, so that a slow run has at most one more waiting behind it.
      if (state?.every) this.#setTimer(event, state, state.every, []);
      else this.#cancelTimer(event);
      return this.#caller.attempt(job);
    }
    const pending = this.#engine.sessions.has(this) ? this.#caller.attempt(job) : undefined;
    if (pending) return pending.then(() => this.#remove());
    this.#remove();
    return undefined;
  }

  #fail(state: State | undefined, event: string, error: unknown): void {
    this.#engine.fail(this, sessionFailed(state?.declaration, this.label, event, error));
    this.stop();
  }

  #close(): void {
    this.alive = false;
    this.#timed.clear();
    this.#claims.releaseAll();
    for (const stopListening of this.#listeners.splice(0)) stopListening();
  }

  #remove(): void {
    if (this.#engine.sessions.has(this)) this.#engine.remove(this);
    this.#markStopped();
  }
}
