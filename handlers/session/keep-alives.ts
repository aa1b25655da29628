import type { Engine } from './engine.js';

/** A session's timers, child processes and calls of `hold()`: what `kernel.run()` waits for besides its events. */
export class KeepAlives {
  readonly #cancels = new Map<unknown, () => void>();

  constructor(private readonly engine: Engine) {}

  has(key: unknown): boolean {
    return this.#cancels.has(key);
  }

  add(key: unknown, cancel: () => void): void {
    this.#cancels.set(key, cancel);
    this.engine.retain();
  }

  release(key: unknown): void {
    const cancel = this.#cancels.get(key);
    if (!cancel) return;
    this.#cancels.delete(key);
    cancel();
    this.engine.release();
  }

  releaseAll(): void {
    for (const key of this.#cancels.keys()) this.release(key);
  }
}
