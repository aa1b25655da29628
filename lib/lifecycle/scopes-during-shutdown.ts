import type { AttributeError } from '../core/errors.js';
import { deliver, gather } from '../core/undelivered.js';
import type { Steps } from './job-queue.js';
import type { LifeCycle, OpenScope, WaitForDisposals } from './life-cycle.js';

/** The scopes that start while the program's `end` is under way, as those of requests in flight do. */
export class ScopesDuringShutdown {
  /** When true, `start()` is rejected outside handlers. */
  areRefused = false;
  readonly #program: LifeCycle;
  readonly #scopes = new Set<OpenScope>();

  constructor(program: LifeCycle) {
    this.#program = program;
    program.beforeEndStep = (queue, waitForDisposals) =>
      this.#endDownTo(queue.at(-1)?.use.rank ?? -Infinity, waitForDisposals);
  }

  /** Tracks the scope if the program is ending. Called whenever the scope's state changes. */
  track(scope: OpenScope): void {
    if (this.#program.phase === 'end') this.#scopes.add(scope);
  }

  delete(scope: OpenScope): void {
    this.#scopes.delete(scope);
  }

  /** Ends the scopes of this `rank` (the value of the `order` option) or higher, including any that start meanwhile. */
  *#endDownTo(
    rank: number,
    waitForDisposals: WaitForDisposals | undefined,
  ): Steps<AttributeError[]> {
    const errors: AttributeError[] = [];
    for (let pass = 0; ; pass++) {
      const due = [...this.#scopes].filter(({ use }) => use.rank >= rank);
      // From the second pass on, refuse new scopes: a steady stream would hold up the next step for ever.
      this.areRefused = due.length > 0 && pass > 0;
      if (!due.length) return deliver(errors);
      gather(errors, yield* this.#program.end(due));
      yield* this.#program.wait(waitForDisposals);
    }
  }
}
