import type { Engine, EngineSession, Job } from './engine.js';
import { Queue } from './queue.js';

/** Gives a session its jobs one at a time. A promise is made only when a handler returns one. */
export class Inbox {
  /** The jobs that have been queued and not yet begun. */
  waiting = 0;
  readonly #backlog = new Queue<Job>();
  #isBusy = false;

  constructor(
    private readonly engine: Engine,
    private readonly session: EngineSession,
    /** Runs one job. Must neither throw nor reject. */
    private readonly handle: (job: Job) => PromiseLike<unknown> | undefined,
  ) {}

  /** Puts a job in the kernel's queue. That retains the engine, until `#finish` releases it. */
  enqueue(job: Job): void {
    this.waiting++;
    this.engine.enqueue(job);
  }

  /** The engine calls this when the job's turn has come in the kernel's queue. */
  receive(job: Job): void {
    if (this.#isBusy || !this.#backlog.isEmpty) this.#backlog.push(job);
    else this.#begin(job);
  }

  runNext(): void {
    const job = this.#backlog.shift();
    if (job) this.#begin(job);
  }

  /** Keeps further jobs back until the promise has settled. */
  waitFor(promise: PromiseLike<unknown>): void {
    this.#isBusy = true;
    this.engine.retain();
    promise.then(() => {
      this.#isBusy = false;
      this.#finish();
    });
  }

  #begin(job: Job): void {
    this.waiting--;
    const pending = this.handle(job);
    if (pending) this.waitFor(pending);
    this.#finish();
  }

  #finish(): void {
    if (!this.#isBusy && !this.#backlog.isEmpty) this.engine.markReady(this.session);
    this.engine.release();
  }
}
