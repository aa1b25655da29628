import { type AttributeError, isCheckOnly } from 'attribute-handlers';
import type { AsyncContext } from '../../lib/core/utils/async-context.js';
import { LONGEST_TIMER } from '../../lib/core/utils/guards.js';
import { atEnd } from './end-hook.js';
import type { Handler } from './find-handlers.js';
import { sessionsFailed } from './messages.js';
import { Queue } from './queue.js';
import { Timers } from './timers.js';
import type { Session } from './types.js';

/** One queued call of a handler. */
export interface Job {
  readonly session: EngineSession;
  readonly handler: Handler | undefined;
  readonly event: string;
  readonly args: unknown[];
  readonly sender: Session | undefined;
  readonly kind: 'posted' | 'timed' | 'stop';
  /** The async context of the code that posted the job, or set its timer. */
  readonly context: AsyncContext;
  next: Job | undefined;
}

/** A session, as the engine sees it. */
export interface EngineSession extends Session {
  retire(): void;
  receive(job: Job): void;
  /** Runs the oldest of the jobs that arrived while the session was busy. */
  runNext(): void;
}

interface ReadyEntry {
  session: EngineSession;
  next: ReadyEntry | undefined;
}

/** After running jobs for this long, the engine yields to timers and I/O. */
const SLICE_MILLISECONDS = 2;

const onNextTurn: (task: () => void) => unknown = globalThis.setImmediate ?? setTimeout;

/** Implements a kernel: runs one job queue for all its sessions, and decides when to stop them. */
export class Engine {
  readonly timers = new Timers();
  readonly aliases = new Map<string, EngineSession>();
  /** The sessions that have not finished stopping, the oldest first. */
  readonly sessions = new Set<EngineSession>();

  readonly #jobs = new Queue<Job>();
  /** Sessions that are no longer busy and have a backlog. Their jobs are older than any in `#jobs`. */
  readonly #ready = new Queue<ReadyEntry>();
  #isScheduled = false;
  /** The number of outstanding jobs, timers, child processes and holds. */
  #pendingWork = 0;
  #holds = 0;
  #holdTimer: ReturnType<typeof setInterval> | undefined;

  readonly #stopping = new Set<EngineSession>();
  /** The sessions still to stop once there is no more work, the next one last. */
  #toStop: EngineSession[] = [];
  #isEnding = false;
  #unhookEnd: (() => void) | undefined;
  #waiters: { resolve(): void; reject(error: unknown): void }[] = [];
  #failures: { error: AttributeError; session: EngineSession }[] = [];

  constructor(readonly maxQueue: number) {}

  add(session: EngineSession): void {
    this.sessions.add(session);
    if (session.alias) this.aliases.set(session.alias, session);
    this.#toStop = [];
    this.#unhookEnd ??= atEnd(() => {
      this.#isEnding = true;
      return this.run();
    });
  }

  markStopping(session: EngineSession): void {
    this.#stopping.add(session);
  }

  remove(session: EngineSession): void {
    this.sessions.delete(session);
    this.#stopping.delete(session);
    if (session.alias) this.aliases.delete(session.alias);
    this.#schedule();
    if (this.sessions.size) return;
    this.#toStop = [];
    this.#unhookEnd?.();
    this.#unhookEnd = undefined;
  }

  retain(): void {
    this.#pendingWork++;
  }

  release(): void {
    if (--this.#pendingWork === 0) this.#schedule();
  }

  /** Runs an idle timer during holds, because a signal listener does not keep a process alive. */
  addHolds(change: 1 | -1): void {
    this.#holds += change;
    clearInterval(this.#holdTimer);
    if (this.#holds) this.#holdTimer = setInterval(() => {}, LONGEST_TIMER);
  }

  enqueue(job: Job): void {
    // As in Perl's POE, a timer that is due runs before events that are posted afterwards.
    if (job.kind === 'posted') this.timers.fireDue();
    this.#pendingWork++;
    this.#jobs.push(job);
    this.#schedule();
  }

  markReady(session: EngineSession): void {
    this.#ready.push({ session, next: undefined });
    this.#schedule();
  }

  fail(session: EngineSession, error: AttributeError): void {
    this.#failures.push({ error, session });
  }

  run(): Promise<void> {
    this.#schedule();
    return new Promise((resolve, reject) => {
      this.#waiters.push({ resolve, reject });
    });
  }

  #schedule(): void {
    if (this.#isScheduled || isCheckOnly()) return;
    this.#isScheduled = true;
    onNextTurn(() => {
      const isDrained = this.#runSlice();
      this.#isScheduled = false;
      if (!isDrained) this.#schedule();
      this.#settle();
    });
  }

  /** Runs jobs for one time slice. Returns whether the queues are empty. */
  #runSlice(): boolean {
    const until = performance.now() + SLICE_MILLISECONDS;
    do {
      if (this.#isEnding || (this.#waiters.length && !this.#pendingWork)) this.#stopNewest();
      const ready = this.#ready.shift();
      if (ready) {
        ready.session.runNext();
      } else {
        const job = this.#jobs.shift();
        if (!job) return true;
        job.session.receive(job);
      }
    } while (performance.now() < until);
    return false;
  }

  /** Stops sessions one at a time, so that a `Stop` handler can still post to the older sessions. */
  #stopNewest(): void {
    if (this.#stopping.size) return;
    if (!this.#toStop.length) this.#toStop = [...this.sessions];
    while (this.#toStop.length && !this.#stopping.size) this.#toStop.pop()?.retire();
  }

  /**
   * Settles the promises of `run` when all sessions have stopped, or one has failed while others go
   * on.
   */
  #settle(): void {
    const isDone = !this.sessions.size;
    const isWindingDown =
      this.#waiters.length > 0 && (this.#isEnding || this.#stopping.size > 0 || !this.#pendingWork);
    const hasFailed = this.#failures.some(({ session }) => !this.sessions.has(session));
    if (!isDone && (!hasFailed || isWindingDown)) return;
    this.#isEnding = false;
    const waiters = this.#waiters.splice(0);
    const errors = this.#failures.splice(0).map(({ error }) => error);
    const error = errors.length ? sessionsFailed(errors) : undefined;
    // With no `run` pending, the error becomes an unhandled rejection, so that it is not lost.
    if (error && !waiters.length) Promise.reject(error);
    for (const { resolve, reject } of waiters) {
      if (error) reject(error);
      else resolve();
    }
  }
}
