import { LONGEST_TIMEOUT } from '../calls/timeouts.js';

export interface Timer {
  readonly dueAt: number;
  fire(): void;
}

/** A kernel's timers behind one `setTimeout`, so that they fire in the order in which they are due. */
export class Timers {
  /** The latest first. */
  readonly #waiting: Timer[] = [];
  #timeout: ReturnType<typeof setTimeout> | undefined;

  set(milliseconds: number, fire: () => void): Timer {
    const timer = { dueAt: performance.now() + milliseconds, fire };
    this.#waiting.splice(this.#positionFor(timer.dueAt), 0, timer);
    if (this.#waiting.at(-1) === timer) this.#arm();
    return timer;
  }

  cancel(timer: Timer): void {
    const position = this.#waiting.indexOf(timer, this.#positionFor(timer.dueAt));
    if (position < 0) return;
    this.#waiting.splice(position, 1);
    if (position === this.#waiting.length) this.#arm();
  }

  fireDue(): void {
    if (!this.#waiting.length) return;
    const now = performance.now();
    const isDue = (): boolean => (this.#waiting.at(-1)?.dueAt ?? Number.POSITIVE_INFINITY) <= now;
    if (!isDue()) return;
    while (isDue()) this.#waiting.pop()?.fire();
    this.#arm();
  }

  /** The first position whose timer is due no later than this. */
  #positionFor(dueAt: number): number {
    let [low, high] = [0, this.#waiting.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#waiting[middle] as Timer).dueAt > dueAt) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #arm(): void {
    clearTimeout(this.#timeout);
    const next = this.#waiting.at(-1);
    if (!next) return;
    const wait = Math.min(Math.max(Math.ceil(next.dueAt - performance.now()), 0), LONGEST_TIMEOUT);
    this.#timeout = setTimeout(() => {
      this.fireDue();
      // It may have woken early, or a long wait may need another round.
      this.#arm();
    }, wait);
  }
}
