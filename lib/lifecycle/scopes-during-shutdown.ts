import type { AttributeError } from '../core/errors.js';
import type { Steps } from './job-queue.js';
import type { LifeCycle, OpenScope, WaitForDisposals } from './life-cycle.js';

/** The scopes that start while the program's `end` is under way, as those of requests in flight do. */
export class ScopesDuringShutdown {
  /** Is set while only a handler may start another. */
  areRefused = false;
  readonly #program: LifeCycle;
  readonly #scopes = new Set<OpenScope>();

  constructor(program: LifeCycle) {
    this.#program = program;
    program.beforeEndStep = (rank, waitForDisposals) => this.#endDownTo(rank, waitForDisposals);
  }

  /** Is called whenever a scope's place in the order of `end` changes. */
  note(scope: OpenScope): void {
    if (this.#program.phase === 'end') this.#scopes.add(scope);
  }

  delete(scope: OpenScope): void {
    this.#scopes.delete(scope);
  }

  /** Ends those that go before something of this `order`. */
  *#endDownTo(
    rank: number,
    waitForDisposals: WaitForDisposals | undefined,
  ): Steps<AttributeError[]> {
    const errors: AttributeError[] = [];
    for (let pass = 0; ; pass++) {
      const due = [...this.#scopes].filter(({ use }) => use.rank >= rank);
      // Otherwise a steady stream of new scopes would keep the next step waiting for ever.
      this.areRefused = due.length > 0 && pass > 0;
      if (!due.length) return errors;
      errors.push(...(yield* this.#program.end(due)));
      yield* this.#program.wait(waitForDisposals);
    }
  }
}
