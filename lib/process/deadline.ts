/** One time limit for all the work that is put under it. */
export class Deadline {
  readonly milliseconds: number;
  readonly #onExpiry: () => void;
  #timer: NodeJS.Timeout | undefined;
  #works = 0;
  #keepsAlive = false;

  constructor(milliseconds: number, onExpiry: () => void) {
    this.milliseconds = milliseconds;
    this.#onExpiry = onExpiry;
  }

  async cover(work: () => Promise<void>): Promise<void> {
    if (++this.#works === 1) this.restart();
    try {
      await work();
    } finally {
      if (--this.#works === 0) clearTimeout(this.#timer);
    }
  }

  restart(): void {
    if (!this.#works) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.#onExpiry, this.milliseconds);
    // If the loop drains instead, the handler is known to be stuck, and is named without the wait.
    if (!this.#keepsAlive) this.#timer.unref?.();
  }

  /** From now on the process does not leave before the work is done or the time is up. */
  keepAlive(): void {
    this.#keepsAlive = true;
    this.#timer?.ref?.();
  }
}
