// Tracks which call of `check()` or `init()` waits for which late work, and so gets its errors.

import type { AttributeError } from '../core/errors.js';
import { gather } from '../core/undelivered.js';

/** A pending call, as the list that collects its errors. Calls with nothing declared between them share one. */
export type Waiter = AttributeError[];

/** Late work that has not finished. */
export interface LateWork {
  /** The first `check()` or `init()` that was called after this work was declared. */
  waiter?: Waiter | undefined;
  /** The waiter of the batch whose handler was pending when this work was declared, and probably declared it. */
  parent: Waiter | undefined;
}

export class Waiters {
  readonly #unassigned = new Set<LateWork>();
  /** The latest waiter, while its call is pending and nothing has been declared since. */
  #latest: Waiter | undefined;
  /** Calls whose own work is done, and that still wait for the unassigned work. */
  #waitingForRest: { waiter: Waiter; resolve(): void }[] = [];
  /** Errors that no call was waiting for, each with the unhandled rejection that reports it. */
  readonly #unhandled = new Map<AttributeError, Promise<never>>();

  add(work: LateWork): void {
    this.#unassigned.add(work);
    this.#latest = undefined;
  }

  /**
   * Assigns all unassigned work and unhandled errors to a new `check()` or `init()` call. Returns
   * its waiter.
   */
  assign(): Waiter {
    const waiter = this.#latest ?? [];
    this.#latest = waiter;
    for (const [error, rejection] of this.#unhandled) {
      rejection.catch(() => {});
      gather(waiter, [error]);
    }
    this.#unhandled.clear();
    for (const work of this.#unassigned) work.waiter = waiter;
    this.#unassigned.clear();
    this.#resolveIfAllAssigned(waiter);
    return waiter;
  }

  /** For a call whose own work is done: resolves once all other work has finished or has a waiter. */
  waitForRest(waiter: Waiter): Promise<void> {
    return new Promise((resolve) => {
      this.#waitingForRest.push({ waiter, resolve });
      this.#resolveIfAllAssigned();
    });
  }

  /** Gives an error to the work's waiter, or else to a call that waits for the rest, or else to the runtime. */
  report({ waiter, parent }: LateWork, error: AttributeError): void {
    const waiting = this.#waitingForRest;
    const fallback = waiting.find((each) => each.waiter === parent) ?? waiting[0];
    const errors = waiter ?? fallback?.waiter;
    if (errors) {
      gather(errors, [error]);
      return;
    }
    // In `await import(...); await init()` the batch fails just before the call, so the error is
    // kept briefly.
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
