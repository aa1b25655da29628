import type { Outcome } from './call-handler.js';
import type { Steps } from './phase-runner.js';

/** Takes calls in turn. That is what keeps handlers one at a time, however the calls overlap. */
export class Worker {
  #isWorking = false;
  readonly #calls: Steps[] = [];
  readonly #between: () => Steps;
  readonly #onWaiting: (isWaiting: boolean) => void;

  /** `between` runs before and after each call. */
  constructor(between: () => Steps, onWaiting: (isWaiting: boolean) => void) {
    this.#between = between;
    this.#onWaiting = onWaiting;
  }

  get isWorking(): boolean {
    return this.#isWorking;
  }

  enqueue(steps: Steps<Outcome>): Promise<void> {
    return new Promise((resolve, reject) => {
      function* call(): Steps {
        const error = yield* steps;
        if (error) reject(error);
        else resolve();
      }
      this.#calls.push(call());
      this.work();
    });
  }

  work(): void {
    if (this.#isWorking) return;
    this.#isWorking = true;
    this.#resume(this.#drain(), undefined);
  }

  *#drain(): Steps {
    do {
      yield* this.#between();
      // All at once, because taking the first of a long array moves the rest.
      for (const call of this.#calls.splice(0)) {
        yield* call;
        yield* this.#between();
      }
    } while (this.#calls.length);
  }

  #resume(steps: Steps, outcome: Outcome): void {
    const step = steps.next(outcome);
    if (step.done) {
      this.#isWorking = false;
      return;
    }
    this.#onWaiting(true);
    step.value.then((next) => {
      this.#onWaiting(false);
      this.#resume(steps, next);
    });
  }
}
