import type { Job } from './engine.js';
import type { Inbox } from './inbox.js';
import type { KeepAlives } from './keep-alives.js';
import type { Timers } from './timers.js';

/** A session's one timer for each event. Until its job begins, it can still be cancelled. */
export class EventTimers {
  readonly #jobs = new Map<string, Job>();

  constructor(
    private readonly timers: Timers,
    private readonly keepAlives: KeepAlives,
    private readonly inbox: Inbox,
  ) {}

  set(job: Job, seconds: number): void {
    const { timers } = this;
    this.cancel(job.event);
    const timer = timers.set(seconds * 1000, () => this.inbox.enqueue(job));
    this.#jobs.set(job.event, job);
    this.keepAlives.add(job.event, () => timers.cancel(timer));
    timers.fireDue();
  }

  cancel(event: string): void {
    this.#jobs.delete(event);
    this.keepAlives.release(event);
  }

  cancelAll(): void {
    for (const event of this.#jobs.keys()) this.cancel(event);
  }

  /** Whether a job that has had its turn in the queue is still to run. */
  begin(job: Job): boolean {
    if (this.#jobs.get(job.event) !== job) return false;
    const every = job.handler?.every;
    // Set only now, so that a slow run has at most one more waiting behind it.
    if (every) this.set({ ...job, args: [], context: job.handler?.context ?? job.context }, every);
    else this.cancel(job.event);
    return true;
  }
}
