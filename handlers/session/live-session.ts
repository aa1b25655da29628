import type { AnyFunction } from 'attribute-handlers';
import { captureContext } from '../../lib/core/utils/async-context.js';
import { isThenable } from '../../lib/core/utils/guards.js';
import { DEFAULT, isEventName, START, STOP } from './attributes.js';
import { exitIfEnded, isChild, onExit } from './child-processes.js';
import type { Engine, EngineSession, Job } from './engine.js';
import { EventTimers } from './event-timers.js';
import type { Handler } from './find-handlers.js';
import { type HandlerTables, mergeHandlers } from './handler-tables.js';
import { Inbox } from './inbox.js';
import { Invoker, type Pending } from './invoker.js';
import { KeepAlives } from './keep-alives.js';
import {
  badArgument,
  duplicateHandler,
  queueFull,
  SECONDS,
  SIGNAL_NAME,
  sessionFailed,
  sessionStopped,
  unknownEvent,
} from './messages.js';
import { listenFor, signalName } from './signals.js';
import type { Child, ChildExit, Kernel, Session } from './types.js';

interface SessionSetUp {
  engine: Engine;
  handlers: HandlerTables;
  alias: string | undefined;
  label: string;
  maxQueue: number;
  kernelFor(sender: Session): Kernel;
}

/**
 * Implements `Session`, with the extra methods that the kernel and the engine call. A `callee`
 * parameter is the public function that was called: errors are located at its caller.
 */
export class LiveSession implements EngineSession {
  readonly alias: string | undefined;
  readonly label: string;
  readonly stopped: Promise<void>;
  alive = true;

  readonly #engine: Engine;
  readonly #invoker: Invoker;
  readonly #inbox: Inbox;
  readonly #maxQueue: number;
  readonly #onStop: Handler | undefined;
  readonly #handlers: HandlerTables = { events: new Map(), signals: new Map(), reapers: [] };
  readonly #keepAlives: KeepAlives;
  /** One function for each signal listener, which removes that listener. */
  readonly #listenerRemovers: (() => void)[] = [];
  readonly #timers: EventTimers;
  readonly #context = captureContext();
  #markStopped = (): void => {};

  constructor({ engine, handlers, alias, label, maxQueue, kernelFor }: SessionSetUp) {
    this.alias = alias;
    this.label = label;
    this.stopped = new Promise((resolve) => {
      this.#markStopped = resolve;
    });
    this.#engine = engine;
    this.#keepAlives = new KeepAlives(engine);
    this.#invoker = new Invoker({
      kernel: kernelFor(this),
      session: this,
      catchers: () => this.#handlers.signals.get('DIE') ?? [],
      fail: (handler, event, error) => this.#fail(handler, event, error),
    });
    this.#inbox = new Inbox(engine, this, (job) => this.#handle(job));
    this.#timers = new EventTimers(engine.timers, this.#keepAlives, this.#inbox);
    this.#maxQueue = maxQueue;
    this.#onStop = handlers.events.get(STOP);
  }

  /** Adds handlers, all or none, and starts their timers and signal listeners. */
  wire({ events, signals, reapers }: HandlerTables, callee: AnyFunction): void {
    this.#checkAlive(callee);
    const own = this.#handlers;
    const context = captureContext();
    const added = [...events].filter(([name]) => name !== START && name !== STOP);
    for (const [name, { declaration }] of added) {
      const existing = own.events.get(name);
      if (existing) throw duplicateHandler(name, existing.declaration, declaration);
    }
    for (const [name, handler] of added) {
      const wired = { ...handler, context };
      own.events.set(name, wired);
      if (wired.every) {
        this.#timers.set(this.#createJob('timed', wired, name, [], this), wired.every);
      }
    }
    for (const [name, handlers] of signals) {
      if (!own.signals.has(name)) {
        const onSignal = (): void => context.runInAsyncScope(() => this.queueSignal(name, []));
        this.#listenerRemovers.push(listenFor(name, onSignal));
      }
      own.signals.set(name, mergeHandlers(own.signals.get(name), handlers));
    }
    own.reapers = mergeHandlers(own.reapers, reapers);
  }

  /**
   * Runs the `Start` handler. If it throws synchronously, the session is removed and the error
   * rethrown.
   */
  start(handler: Handler): void {
    try {
      const result = this.#invoker.invoke(handler, START, [], undefined);
      if (isThenable(result)) this.#inbox.waitFor(this.#invoker.guard(result, handler, START));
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
    const handler = this.#handlerFor(event, callee);
    this.checkRoom(callee);
    this.#inbox.enqueue(this.#createJob('posted', handler, event, args, sender));
  }

  call(event: string, args: unknown[], sender: Session | undefined, callee: AnyFunction): unknown {
    if (!this.#engine.sessions.has(this)) throw sessionStopped(callee, this.label);
    return this.#invoker.invoke(this.#handlerFor(event, callee), event, args, sender);
  }

  belongsTo(engine: Engine): boolean {
    return engine === this.#engine;
  }

  handlesSignal(name: string): boolean {
    return this.alive && this.#handlers.signals.has(name);
  }

  signal(given: string, ...args: unknown[]): boolean {
    const name = signalName(given);
    if (!name) throw badArgument(this.signal, SIGNAL_NAME);
    this.checkRoom(this.signal);
    this.queueSignal(name, args, this);
    return this.handlesSignal(name);
  }

  removeEvent(event: string): void {
    const { events } = this.#handlers;
    if (!events.delete(event)) {
      throw unknownEvent(this.removeEvent, this.label, event, [...events.keys()]);
    }
    this.#timers.cancel(event);
  }

  queueSignal(name: string, args: unknown[], sender?: Session): void {
    this.#postToEach(this.#handlers.signals.get(name) ?? [], name, args, sender);
  }

  delay(event: string, seconds?: number, ...args: unknown[]): void {
    const handler = this.#handlerFor(event, this.delay);
    if (seconds === undefined) {
      this.#timers.cancel(event);
      return;
    }
    if (!Number.isFinite(seconds) || seconds < 0) throw badArgument(this.delay, SECONDS);
    this.#checkAlive(this.delay);
    this.#timers.set(this.#createJob('timed', handler, event, args, this), seconds);
  }

  watch(child: Child): void {
    if (!isChild(child)) {
      throw badArgument(this.watch, 'Pass a child process, as spawn() returns it');
    }
    this.#checkAlive(this.watch);
    if (this.#keepAlives.has(child)) return;
    const pastExit = exitIfEnded(child);
    const context = captureContext();
    const reap = (exit: ChildExit): void => context.runInAsyncScope(() => this.#reap(child, exit));
    if (pastExit) reap(pastExit);
    else this.#keepAlives.add(child, onExit(child, reap));
  }

  hold(): () => void {
    this.#checkAlive(this.hold);
    const release = (): void => this.#keepAlives.release(release);
    this.#engine.addHolds(1);
    this.#keepAlives.add(release, () => this.#engine.addHolds(-1));
    return release;
  }

  stop(): void {
    if (!this.alive) return;
    this.#close();
    this.#engine.markStopping(this);
    this.#inbox.enqueue(this.#createJob('stop', this.#onStop, STOP, []));
  }

  /**
   * Stops the session for the kernel. No user code called `stop`, so `Stop` runs in the async
   * context of the wiring.
   */
  retire(): void {
    this.#context.runInAsyncScope(() => this.stop());
  }

  receive(job: Job): void {
    this.#inbox.receive(job);
  }

  runNext(): void {
    this.#inbox.runNext();
  }

  /** Throws if the session has been told to stop, or if its queue is full. */
  checkRoom(callee: AnyFunction): void {
    this.#checkAlive(callee);
    if (this.#inbox.waiting >= this.#maxQueue) throw queueFull(callee, this.label, this.#maxQueue);
  }

  #checkAlive(callee: AnyFunction): void {
    if (!this.alive) throw sessionStopped(callee, this.label);
  }

  #handlerFor(event: string, callee: AnyFunction): Handler {
    const { events } = this.#handlers;
    const handler = events.get(event) ?? (isEventName(event) ? events.get(DEFAULT) : undefined);
    if (!handler) throw unknownEvent(callee, this.label, event, [...events.keys()]);
    return handler;
  }

  #postToEach(handlers: Handler[], event: string, args: unknown[], sender?: Session): void {
    for (const handler of handlers) {
      this.#inbox.enqueue(this.#createJob('posted', handler, event, args, sender));
    }
  }

  #createJob(
    kind: Job['kind'],
    handler: Handler | undefined,
    event: string,
    args: unknown[],
    sender?: Session,
  ): Job {
    return {
      session: this,
      handler,
      event,
      args,
      sender,
      kind,
      context: captureContext(),
      next: undefined,
    };
  }

  #reap(child: Child, exit: ChildExit): void {
    const { reapers } = this.#handlers;
    this.#postToEach(reapers, 'CHLD', [exit]);
    this.#keepAlives.release(child);
    // `watch` listens for `error`, which would otherwise crash the process. So without a reaper,
    // the session fails.
    if (exit.error && !reapers.length) this.#fail(undefined, 'CHLD', exit.error);
  }

  #handle(job: Job): Pending {
    // A session whose `Start` threw is gone, and may have left jobs in the queue.
    const isDue = job.kind === 'timed' ? this.#timers.begin(job) : this.#engine.sessions.has(this);
    const pending = isDue ? this.#invoker.runJob(job) : undefined;
    if (job.kind !== 'stop') return pending;
    if (pending) return pending.then(() => this.#remove());
    this.#remove();
    return undefined;
  }

  #fail(handler: Handler | undefined, event: string, error: unknown): void {
    this.#engine.fail(this, sessionFailed(handler?.declaration, this.label, event, error));
    this.stop();
  }

  #close(): void {
    this.alive = false;
    this.#timers.cancelAll();
    this.#keepAlives.releaseAll();
    for (const stopListening of this.#listenerRemovers.splice(0)) stopListening();
  }

  #remove(): void {
    if (this.#engine.sessions.has(this)) this.#engine.remove(this);
    this.#markStopped();
  }
}
