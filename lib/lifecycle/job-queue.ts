import { type AsyncContext, captureContext } from '../core/utils/async-context.js';

/** Work that is synchronous until it has to wait. The promises that it yields never reject. */
export type Steps<Result = void> = Generator<Promise<unknown>, Result, void>;

interface Job {
  steps: Steps<unknown>;
  resolve(result: unknown): void;
  /** The caller's async context, for a job that had to wait and would otherwise run in the previous job's. */
  context: AsyncContext | undefined;
  next?: Job;
}

/** Runs jobs one after another. A job begins at once if the queue is empty. */
export class JobQueue {
  #last: Job | undefined;

  run<Result>(steps: Steps<Result>): Promise<Result> {
    return new Promise((resolve) => {
      const previous = this.#last;
      const job: Job = { steps, resolve, context: previous && captureContext() };
      this.#last = job;
      if (previous) previous.next = job;
      else this.#runFrom(job);
    });
  }

  #runFrom(first: Job): void {
    for (let job: Job | undefined = first; job; job = job.next) {
      const isDone = job.context
        ? job.context.runInAsyncScope(this.#advance.bind(this, job))
        : this.#advance(job);
      if (!isDone) return;
    }
    this.#last = undefined;
  }

  #advance(job: Job): boolean {
    const step = job.steps.next();
    if (step.done) job.resolve(step.value);
    else step.value.then(() => this.#runFrom(job));
    return !!step.done;
  }
}
