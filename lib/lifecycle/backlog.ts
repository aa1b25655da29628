import type { AttributeError } from '../core/errors.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import type { Batch } from './batch.js';
import type { JobQueue, Steps } from './job-queue.js';
import { type LateWork, type Waiter, Waiters } from './waiters.js';

/** One job in the queue: a late batch, then the batches that its handlers declare before their first `await`. */
interface LateJob extends LateWork {
  batches: Batch[];
  /**
   * Set while the code that declared the first batch is still on the stack, so that its error can
   * be thrown there.
   */
  onError?: ((error: AttributeError) => void) | undefined;
}

/** Gathers late declarations into batches, and runs those one at a time on the dispatcher's job queue. */
export class Backlog {
  readonly waiters = new Waiters();
  /** The late batches that have not begun. */
  readonly queued = new Set<Batch>();
  readonly #queue: JobQueue;
  readonly #createBatch: () => Batch;
  readonly #catchUp: (batch: Batch) => Steps<AttributeError | undefined>;
  /** The job whose batch collects late classes and instances until the next microtask. */
  #openJob: LateJob | undefined;
  #current: { job: LateJob; batch: Batch; child?: Batch } | undefined;

  constructor(
    queue: JobQueue,
    createBatch: () => Batch,
    catchUp: (batch: Batch) => Steps<AttributeError | undefined>,
  ) {
    this.#queue = queue;
    this.#createBatch = createBatch;
    this.#catchUp = catchUp;
  }

  /**
   * The batch for declarations that cannot catch up at once: a class may be half defined, or a
   * constructor running.
   */
  openBatch(): Batch {
    const current = this.#current;
    if (current?.batch.isCalling) {
      if (!current.child) {
        current.child = this.#createBatch();
        current.job.batches.push(current.child);
      }
      return current.child;
    }
    if (!this.#openJob) {
      this.#openJob = this.#createJob(this.#createBatch());
      queueMicrotask(() => this.close());
    }
    return this.#openJob.batches[0] as Batch;
  }

  /**
   * Runs a batch as soon as the queue is free. If the batch fails before this returns, the error is
   * thrown here.
   */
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

  /** Makes the waiter for a `check()` or `init()` call, and queues the `resumed` batches and the open one. */
  wait(resumed: Batch[]): Waiter {
    const jobs = resumed.map((batch) => this.#createJob(batch));
    const waiter = this.waiters.assign();
    for (const job of jobs) this.#queue.run(this.#runJob(job));
    this.close();
    return waiter;
  }

  /**
   * For a disposal: queues the open batch first if it holds some of these declarations along with
   * others, which they may depend on.
   */
  closeBefore(declarations: DeclarationRecord[]): void {
    const batch = this.#openJob?.batches[0];
    const count = batch && declarations.filter((each) => each.batch === batch).length;
    if (count && count < batch.waiting.length) this.close();
  }

  /** Closes the open batch, and queues it. */
  close(): void {
    const job = this.#openJob;
    this.#openJob = undefined;
    if (job) this.#queue.run(this.#runJob(job));
  }

  #createJob(batch: Batch): LateJob {
    const outer = this.#current?.job;
    const job = { batches: [batch], parent: outer?.waiter ?? outer?.parent };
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
