import type { AttributeError } from '../core/errors.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import type { Batch } from './batch.js';
import type { JobQueue, Steps } from './job-queue.js';
import { type LateWork, type Waiter, Waiters } from './waiters.js';

/** A late batch, followed by those that its handlers declare before their first `await`. */
interface LateJob extends LateWork {
  batches: Batch[];
  /** Is set while the code that declared the first batch is still on the stack, and can be thrown at. */
  onError?: ((error: AttributeError) => void) | undefined;
}

/** Gathers late declarations into batches, and has the lane run them one at a time. */
export class Backlog {
  readonly waiters = new Waiters();
  /** The batches that wait for their turn. */
  readonly queued = new Set<Batch>();
  readonly #queue: JobQueue;
  readonly #createBatch: () => Batch;
  readonly #catchUp: (batch: Batch) => Steps<AttributeError | undefined>;
  /** It takes classes and instances until the next microtask. */
  #openJob: LateJob | undefined;
  #current: { job: LateJob; batch: Batch; childBatch?: Batch } | undefined;

  constructor(
    queue: JobQueue,
    createBatch: () => Batch,
    catchUp: (batch: Batch) => Steps<AttributeError | undefined>,
  ) {
    this.#queue = queue;
    this.#createBatch = createBatch;
    this.#catchUp = catchUp;
  }

  /** The batch for what cannot catch up at once: a class may be half defined, or a constructor running. */
  openBatch(): Batch {
    const current = this.#current;
    if (current?.batch.isCalling) {
      if (!current.childBatch) {
        current.childBatch = this.#createBatch();
        current.job.batches.push(current.childBatch);
      }
      return current.childBatch;
    }
    if (!this.#openJob) {
      this.#openJob = this.#createJob(this.#createBatch());
      queueMicrotask(() => this.flush());
    }
    return this.#openJob.batches[0] as Batch;
  }

  /** Runs a batch as soon as it can. If it fails before this call returns, the error is thrown here. */
  runAtOnce(batch: Batch): void {
    if (this.#current?.batch.isCalling) {
      this.#current.job.batches.push(batch);
      return;
    }
    const errors: AttributeError[] = [];
    const job = this.#createJob(batch);
    job.onError = (error) => errors.push(error);
    this.#queue.run(this.#runJob(job));
    job.onError = undefined;
    if (errors[0]) throw errors[0];
  }

  /** For a call of `check()` or `init()`, which also brings the batches that may now go on. */
  addWaiter(resumed: Batch[]): Waiter {
    const jobs = resumed.map((batch) => this.#createJob(batch));
    const waiter = this.waiters.assign();
    for (const job of jobs) this.#queue.run(this.#runJob(job));
    this.flush();
    return waiter;
  }

  /** Lets the open batch go first if it holds some of these and others too, which they may depend on. */
  flushBefore(declarations: DeclarationRecord[]): void {
    const batch = this.#openJob?.batches[0];
    const count = batch && declarations.filter((each) => each.batch === batch).length;
    if (count && count < batch.waiting.length) this.flush();
  }

  flush(): void {
    const job = this.#openJob;
    this.#openJob = undefined;
    if (job) this.#queue.run(this.#runJob(job));
  }

  #createJob(batch: Batch): LateJob {
    const parent = this.#current?.job;
    const job = { batches: [batch], parentWaiter: parent?.waiter ?? parent?.parentWaiter };
    this.waiters.add(job);
    this.queued.add(batch);
    return job;
  }

  *#runJob(job: LateJob): Steps {
    for (const batch of job.batches) {
      this.queued.delete(batch);
      this.#current = { job, batch };
      const error = yield* this.#catchUp(batch);
      if (error && job.onError && batch === job.batches[0]) job.onError(error);
      else if (error) this.waiters.report(job, error);
    }
    this.#current = undefined;
    this.waiters.finish(job);
  }
}
