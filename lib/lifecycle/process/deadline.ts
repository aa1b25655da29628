/** One time limit, shared by all the work that is passed to `cover`. */
export class Deadline {
  #timer: NodeJS.Timeout | undefined;
  /** How many calls of `cover` are pending. */
  #pendingCount = 0;
  #keepsAlive = false;

  constructor(
    readonly milliseconds: number,
    private readonly onExpiry: () => void,
  ) {}

  get isRunning(): boolean {
    return this.#pendingCount > 0;
  }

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
    // If nothing else keeps the event loop alive, the pending handler can never finish.
    // `watch-exit.ts` then reports that at once, so this timer must not keep the loop alive.
    if (!this.#keepsAlive) this.#timer.unref?.();
  }

  /** Keeps the process alive from now on, until the work is done or the time is up. */
  keepAlive(): void {
    this.#keepsAlive = true;
    this.#timer?.ref?.();
  }
}
