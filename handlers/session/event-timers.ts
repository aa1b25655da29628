import type { Job } from './engine.js';
import type { Inbox } from './inbox.js';
import type { KeepAlives } from './keep-alives.js';
import type { Timers } from './timers.js';

/** A session's timers, at most one for each event. A timer can be cancelled until its job begins. */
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

  /** Called when a timed job leaves the queue. Returns false if its timer was cancelled or replaced. */
  begin(job: Job): boolean {
    if (this.#jobs.get(job.event) !== job) return false;
    const every = job.handler?.every;
    // A recurring timer is set again only now, so that a slow run has at most one more queued
    // behind it.
    if (every) this.set({ ...job, args: [], context: job.handler?.context ?? job.context }, every);
    else this.cancel(job.event);
    return true;
  }
}
