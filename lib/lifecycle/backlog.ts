import type { AttributeError } from '../core/errors.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import type { Batch } from './batch.js';
import type { JobQueue, Steps } from './job-queue.js';
import { type Claim, type Claimable, Waiters } from './waiters.js';

/** A late batch, followed by those that its handlers declare before their first `await`. */
interface Turn extends Claimable {
  batches: Batch[];
  /** Is set while the code that declared the first batch is still on the stack, and can be thrown at. */
  onError?: ((error: AttributeError) => void) | undefined;
}

/** Gathers late declarations into batches, and has the lane run them one at a time. */
export class Backlog {
  readonly claims = new Waiters();
  /** The batches that wait for their turn. */
  readonly queued = new Set<Batch>();
  readonly #lane: JobQueue;
  readonly #createBatch: () => Batch;
  readonly #catchUp: (batch: Batch) => Steps<AttributeError | undefined>;
  /** It takes classes and instances until the next microtask. */
  #open: Turn | undefined;
  #current: { turn: Turn; batch: Batch; offspring?: Batch } | undefined;

  constructor(
    lane: JobQueue,
    createBatch: () => Batch,
    catchUp: (batch: Batch) => Steps<AttributeError | undefined>,
  ) {
    this.#lane = lane;
    this.#createBatch = createBatch;
    this.#catchUp = catchUp;
  }

  /** The batch for what cannot catch up at once: a class may be half defined, or a constructor running. */
  openBatch(): Batch {
    const current = this.#current;
    if (current?.batch.isCalling) {
      if (!current.offspring) {
        current.offspring = this.#createBatch();
        current.turn.batches.push(current.offspring);
      }
      return current.offspring;
    }
    if (!this.#open) {
      this.#open = this.#createTurn(this.#createBatch());
      queueMicrotask(() => this.close());
    }
    return this.#open.batches[0] as Batch;
  }

  /** Runs a batch as soon as it can. If it fails before this call returns, the error is thrown here. */
  runAtOnce(batch: Batch): void {
    if (this.#current?.batch.isCalling) {
      this.#current.turn.batches.push(batch);
      return;
    }
    const errors: AttributeError[] = [];
    const turn = this.#createTurn(batch);
    turn.onError = (error) => errors.push(error);
    this.#lane.run(this.#take(turn));
    turn.onError = undefined;
    if (errors[0]) throw errors[0];
  }

  /** For a call of `check()` or `init()`, which also brings the batches that may now go on. */
  claim(resumed: Batch[]): Claim {
    const turns = resumed.map((batch) => this.#createTurn(batch));
    const claim = this.claims.claim();
    for (const turn of turns) this.#lane.run(this.#take(turn));
    this.close();
    return claim;
  }

  /** Lets the open batch go first if it holds some of these and others too, which they may depend on. */
  makeWayFor(declarations: DeclarationRecord[]): void {
    const batch = this.#open?.batches[0];
    const own = batch && declarations.filter((each) => each.batch === batch).length;
    if (own && own < batch.waiting.length) this.close();
  }

  close(): void {
    const turn = this.#open;
    this.#open = undefined;
    if (turn) this.#lane.run(this.#take(turn));
  }

  #createTurn(batch: Batch): Turn {
    const running = this.#current?.turn;
    const turn = { batches: [batch], suspect: running?.claim ?? running?.suspect };
    this.claims.add(turn);
    this.queued.add(batch);
    return turn;
  }

  *#take(turn: Turn): Steps {
    for (const batch of turn.batches) {
      this.queued.delete(batch);
      this.#current = { turn, batch };
      const error = yield* this.#catchUp(batch);
      if (error && turn.onError && batch === turn.batches[0]) turn.onError(error);
      else if (error) this.claims.deliver(turn, error);
    }
    this.#current = undefined;
    this.claims.finish(turn);
  }
}
