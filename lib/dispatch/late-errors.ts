import type { AttributeError } from '../errors/attribute-error.js';

/** Gets the error of a late batch to whoever waits in `check()` or `init()`, or else to the runtime. */
export class LateErrors {
  readonly #waiters = new Set<AttributeError[]>();
  readonly #unclaimed = new Map<AttributeError, Promise<never>>();

  /** A list that gains each late error until it is passed to `stopWaiting`. */
  startWaiting(): AttributeError[] {
    for (const rejection of this.#unclaimed.values()) rejection.catch(() => {});
    const errors = [...this.#unclaimed.keys()];
    this.#unclaimed.clear();
    this.#waiters.add(errors);
    return errors;
  }

  stopWaiting(errors: AttributeError[]): void {
    this.#waiters.delete(errors);
  }

  deliver(error: AttributeError): void {
    for (const errors of this.#waiters) errors.push(error);
    if (this.#waiters.size) return;
    // In `await import(...); await init()` the batch fails just before the call that wants to know.
    this.#unclaimed.set(error, Promise.reject(error));
    setTimeout(() => this.#unclaimed.delete(error));
  }
}
