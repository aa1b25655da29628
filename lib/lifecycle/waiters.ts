// Which calls of `check()` and `init()` wait for which late work, and who gets its errors.

import type { AttributeError } from '../core/errors.js';

/** The errors for one call, or for several that ask about the same declarations. */
export type Waiter = AttributeError[];

/** Late work that has not finished. */
export interface LateWork {
  /** The claim of the first `check()` or `init()` that was called after it was declared. */
  waiter?: Waiter | undefined;
  /** The claim on the batch whose handler was pending when this was declared. That handler has probably made it. */
  parentWaiter: Waiter | undefined;
}

export class Waiters {
  readonly #unassigned = new Set<LateWork>();
  /** The latest claim, while its call is pending and nothing has been declared since. */
  #latest: Waiter | undefined;
  /** Calls whose own work is done, and that wait for what no call has come for. */
  #waitingForRest: { waiter: Waiter; resolve(): void }[] = [];
  /** Errors that no call was waiting for, each as the rejection that tells the runtime. */
  readonly #unhandled = new Map<AttributeError, Promise<never>>();

  add(work: LateWork): void {
    this.#unassigned.add(work);
    this.#latest = undefined;
  }

  /** A call comes for all the work that no earlier one has come for. */
  assign(): Waiter {
    const waiter = this.#latest ?? [];
    this.#latest = waiter;
    for (const [error, rejection] of this.#unhandled) {
      rejection.catch(() => {});
      waiter.push(error);
    }
    this.#unhandled.clear();
    for (const work of this.#unassigned) work.waiter = waiter;
    this.#unassigned.clear();
    this.#resolveIfAllAssigned(waiter);
    return waiter;
  }

  /** For a call whose own work is done: resolves once no other is left that nobody has come for. */
  waitForRest(waiter: Waiter): Promise<void> {
    return new Promise((resolve) => {
      this.#waitingForRest.push({ waiter, resolve });
      this.#resolveIfAllAssigned();
    });
  }

  report({ waiter, parentWaiter }: LateWork, error: AttributeError): void {
    const fallback =
      this.#waitingForRest.find((each) => each.waiter === parentWaiter) ?? this.#waitingForRest[0];
    const errors = waiter ?? fallback?.waiter;
    if (errors) {
      errors.push(error);
      return;
    }
    // In `await import(...); await init()` the batch fails just before the call that wants to know.
    this.#unhandled.set(error, Promise.reject(error));
    setTimeout(() => this.#unhandled.delete(error));
  }

  finish(work: LateWork): void {
    this.#unassigned.delete(work);
    this.#resolveIfAllAssigned();
  }

  #resolveIfAllAssigned(newWaiter?: Waiter): void {
    if (this.#unassigned.size) return;
    for (const { waiter, resolve } of this.#waitingForRest.splice(0)) {
      if (waiter === this.#latest && waiter !== newWaiter) this.#latest = undefined;
      resolve();
    }
  }
}
