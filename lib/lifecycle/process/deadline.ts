/** One time limit for all the work that is put under it. */
export class Deadline {
  #timer: NodeJS.Timeout | undefined;
  /** How many calls of `cover` are pending. */
  #pendingCount = 0;
  #keepsAlive = false;

  constructor(
    readonly milliseconds: number,
    private readonly onExpiry: () => void,
  ) {}

  async cover(work: () => Promise<void>): Promise<void> {
    if (++this.#pendingCount === 1) this.restart();
    try {
      await work();
    } finally {
      if (--this.#pendingCount === 0) clearTimeout(this.#timer);
    }
  }

  restart(): void {
    if (!this.#pendingCount) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.onExpiry, this.milliseconds);
    // If nothing else keeps the event loop going, the pending handler can never finish. Then
    // `watch-exit.ts` names it at once, which this timer must not hold up.
    if (!this.#keepsAlive) this.#timer.unref?.();
  }

  /** From now on the process does not leave before the work is done or the time is up. */
  keepAlive(): void {
    this.#keepsAlive = true;
    this.#timer?.ref?.();
  }
}
