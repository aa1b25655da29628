// Which calls of `check()` and `init()` wait for which late work, and who gets its errors.

import type { AttributeError } from '../core/errors.js';

/** The errors for one call, or for several that ask about the same declarations. */
export type Claim = AttributeError[];

/** Late work that has not finished. */
export interface Claimable {
  /** The claim of the first `check()` or `init()` that was called after it was declared. */
  claim?: Claim | undefined;
  /** The claim on the batch whose handler was pending when this was declared. That handler has probably made it. */
  suspect: Claim | undefined;
}

export class Waiters {
  readonly #unclaimed = new Set<Claimable>();
  /** The latest claim, while its call is pending and nothing has been declared since. */
  #latest: Claim | undefined;
  /** Calls whose own work is done, and that wait for what no call has come for. */
  #lingering: { claim: Claim; answer(): void }[] = [];
  /** Errors that no call was waiting for, each as the rejection that tells the runtime. */
  readonly #orphans = new Map<AttributeError, Promise<never>>();

  add(work: Claimable): void {
    this.#unclaimed.add(work);
    this.#latest = undefined;
  }

  /** A call comes for all the work that no earlier one has come for. */
  claim(): Claim {
    const claim = this.#latest ?? [];
    this.#latest = claim;
    for (const [error, rejection] of this.#orphans) {
      rejection.catch(() => {});
      claim.push(error);
    }
    this.#orphans.clear();
    for (const work of this.#unclaimed) work.claim = claim;
    this.#unclaimed.clear();
    this.#answerLingering(claim);
    return claim;
  }

  /** For a call whose own work is done: resolves once no other is left that nobody has come for. */
  linger(claim: Claim): Promise<void> {
    return new Promise((answer) => {
      this.#lingering.push({ claim, answer });
      this.#answerLingering();
    });
  }

  deliver({ claim, suspect }: Claimable, error: AttributeError): void {
    const waiter = this.#lingering.find((each) => each.claim === suspect) ?? this.#lingering[0];
    const errors = claim ?? waiter?.claim;
    if (errors) {
      errors.push(error);
      return;
    }
    // In `await import(...); await init()` the batch fails just before the call that wants to know.
    this.#orphans.set(error, Promise.reject(error));
    setTimeout(() => this.#orphans.delete(error));
  }

  finish(work: Claimable): void {
    this.#unclaimed.delete(work);
    this.#answerLingering();
  }

  #answerLingering(fresh?: Claim): void {
    if (this.#unclaimed.size) return;
    for (const { claim, answer } of this.#lingering.splice(0)) {
      if (claim === this.#latest && claim !== fresh) this.#latest = undefined;
      answer();
    }
  }
}
