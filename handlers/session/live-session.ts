import type { AnyFunction } from 'attribute-handlers';
import { captureContext } from '../../lib/core/utils/async-context.js';
import { isThenable } from '../../lib/core/utils/guards.js';
import { DEFAULT, isEventName, START, STOP } from './attributes.js';
import { Caller, type Pending } from './caller.js';
import { isChild, onExit, pastExitOf } from './children.js';
import type { Engine, Job, Receiver } from './engine.js';
import { EventTimers } from './event-timers.js';
import type { State } from './find-handlers.js';
import { Inbox } from './inbox.js';
import { KeepAlives } from './keep-alives.js';
import {
  badArgument,
  clash,
  queueFull,
  SECONDS,
  SIGNAL_NAME,
  sessionFailed,
  sessionStopped,
  unknownEvent,
} from './messages.js';
import { listenFor, signalName } from './signals.js';
import { joinStates, type States } from './states.js';
import type { Child, ChildExit, Kernel, Session } from './types.js';

interface SessionSetUp {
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
  readonly #claims: KeepAlives;
  /** For each signal listener, how to remove it. */
  readonly #listeners: (() => void)[] = [];
  readonly #timers: EventTimers;
  readonly #context = captureContext();
  #markStopped = (): void => {};

  constructor({ engine, states, alias, label, maxQueue, kernelFor }: SessionSetUp) {
    this.alias = alias;
    this.label = label;
    this.stopped = new Promise((resolve) => {
      this.#markStopped = resolve;
    });
    this.#engine = engine;
    this.#claims = new KeepAlives(engine);
    this.#caller = new Caller({
      kernel: kernelFor(this),
      session: this,
      catchers: () => this.#states.signals.get('DIE') ?? [],
      fail: (state, event, error) => this.#fail(state, event, error),
    });
    this.#inbox = new Inbox(engine, this, (job) => this.#handle(job));
    this.#timers = new EventTimers(engine.timers, this.#claims, this.#inbox);
    this.#maxQueue = maxQueue;
    this.#onStop = states.events.get(STOP);
  }

  /** Adds handlers, all or none, and starts their timers and signal listeners. */
  wire({ events, signals, reapers }: States, callee: AnyFunction): void {
    this.#requireAlive(callee);
    const own = this.#states;
    const context = captureContext();
    const added = [...events].filter(([name]) => name !== START && name !== STOP);
    for (const [name, { declaration }] of added) {
      const rival = own.events.get(name);
      if (rival) throw clash(name, rival.declaration, declaration);
    }
    for (const [name, state] of added) {
      const wired = { ...state, context };
      own.events.set(name, wired);
      if (wired.every) this.#timers.set(this.#job('timed', wired, name, [], this), wired.every);
    }
    for (const [name, states] of signals) {
      if (!own.signals.has(name)) {
        const onSignal = (): void => context.runInAsyncScope(() => this.queueSignal(name, []));
        this.#listeners.push(listenFor(name, onSignal));
      }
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
    this.#inbox.enqueue(this.#job('posted', state, event, args, sender));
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

  signal(given: string, ...args: unknown[]): boolean {
    const name = signalName(given);
    if (!name) throw badArgument(this.signal, SIGNAL_NAME);
    this.requireRoom(this.signal);
    this.queueSignal(name, args, this);
    return this.handlesSignal(name);
  }

  removeEvent(event: string): void {
    const { events } = this.#states;
    if (!events.delete(event)) {
      throw unknownEvent(this.removeEvent, this.label, event, [...events.keys()]);
    }
    this.#timers.cancel(event);
  }

  queueSignal(name: string, args: unknown[], sender?: Session): void {
    this.#postToEach(this.#states.signals.get(name) ?? [], name, args, sender);
  }

  delay(event: string, seconds?: number, ...args: unknown[]): void {
    const state = this.#stateFor(event, this.delay);
    if (seconds === undefined) {
      this.#timers.cancel(event);
      return;
    }
    if (!Number.isFinite(seconds) || seconds < 0) throw badArgument(this.delay, SECONDS);
    this.#requireAlive(this.delay);
    this.#timers.set(this.#job('timed', state, event, args, this), seconds);
  }

  watch(child: Child): void {
    if (!isChild(child)) {
      throw badArgument(this.watch, 'Pass a child process, as spawn() returns it');
    }
    this.#requireAlive(this.watch);
    if (this.#claims.has(child)) return;
    const pastExit = pastExitOf(child);
    const context = captureContext();
    const reap = (exit: ChildExit): void => context.runInAsyncScope(() => this.#reap(child, exit));
    if (pastExit) reap(pastExit);
    else this.#claims.add(child, onExit(child, reap));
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
    this.#inbox.enqueue(this.#job('stop', this.#onStop, STOP, []));
  }

  /** For when the kernel stops it. No caller asked for that, so `Stop` runs in the async context of the wiring. */
  retire(): void {
    this.#context.runInAsyncScope(() => this.stop());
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
    const { events } = this.#states;
    const state = events.get(event) ?? (isEventName(event) ? events.get(DEFAULT) : undefined);
    if (!state) throw unknownEvent(callee, this.label, event, [...events.keys()]);
    return state;
  }

  #postToEach(states: State[], event: string, args: unknown[], sender?: Session): void {
    for (const state of states) {
      this.#inbox.enqueue(this.#job('posted', state, event, args, sender));
    }
  }

  #job(
    kind: Job['kind'],
    state: State | undefined,
    event: string,
    args: unknown[],
    sender?: Session,
  ): Job {
    return {
      receiver: this,
      state,
      event,
      args,
      sender,
      kind,
      context: captureContext(),
      next: undefined,
    };
  }

  #reap(child: Child, exit: ChildExit): void {
    const { reapers } = this.#states;
    this.#postToEach(reapers, 'CHLD', [exit]);
    this.#claims.release(child);
    // Watching has taken the `error` event that would otherwise have crashed the process.
    if (exit.error && !reapers.length) this.#fail(undefined, 'CHLD', exit.error);
  }

  #handle(job: Job): Pending {
    // A session whose `Start` threw is gone, and may have left jobs in the queue.
    const isDue = job.kind === 'timed' ? this.#timers.begin(job) : this.#engine.sessions.has(this);
    const pending = isDue ? this.#caller.attempt(job) : undefined;
    if (job.kind !== 'stop') return pending;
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
    this.#timers.cancelAll();
    this.#claims.releaseAll();
    for (const stopListening of this.#listeners.splice(0)) stopListening();
  }

  #remove(): void {
    if (this.#engine.sessions.has(this)) this.#engine.remove(this);
    this.#markStopped();
  }
}
