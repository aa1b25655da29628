import { LONGEST_TIMER } from '../../lib/core/utils/guards.js';

interface Timer {
  readonly dueAt: number;
  /** Breaks ties: of two timers with the same `dueAt`, the one that was set first fires first. */
  readonly serial: number;
  /** The index in the heap, or -1 once the timer has fired or been cancelled. */
  position: number;
  fire(): void;
}

function isBefore(a: Timer, b: Timer): boolean {
  return a.dueAt < b.dueAt || (a.dueAt === b.dueAt && a.serial < b.serial);
}

/** A kernel's timers behind one `setTimeout`, so that they fire in the order in which they are due. */
export class Timers {
  /** A binary min-heap: the timer that is due next comes first. */
  readonly #heap: Timer[] = [];
  #lastSerial = 0;
  #timeout: ReturnType<typeof setTimeout> | undefined;
  /** The time that `#timeout` is set for. The timer that was due then may have been cancelled since. */
  #armedFor = Number.POSITIVE_INFINITY;

  set(milliseconds: number, fire: () => void): Timer {
    const dueAt = performance.now() + milliseconds;
    const timer = { dueAt, serial: ++this.#lastSerial, position: this.#heap.length, fire };
    this.#heap.push(timer);
    this.#sift(timer);
    if (dueAt < this.#armedFor) this.#arm();
    return timer;
  }

  cancel(timer: Timer): void {
    if (timer.position < 0) return;
    const last = this.#heap.pop() as Timer;
    if (last !== timer) {
      this.#put(last, timer.position);
      this.#sift(last);
    }
    timer.position = -1;
    // An idle timeout would keep the process alive.
    if (!this.#heap.length) this.#arm();
  }

  fireDue(): void {
    if (!this.#heap.length) return;
    const now = performance.now();
    for (let next = this.#heap[0]; next && next.dueAt <= now; next = this.#heap[0]) {
      this.cancel(next);
      next.fire();
    }
  }

  #put(timer: Timer, position: number): void {
    this.#heap[position] = timer;
    timer.position = position;
  }

  /** Moves a timer up or down the heap until the heap is in order. */
  #sift(timer: Timer): void {
    for (let other = this.#nextToSwapWith(timer); other; other = this.#nextToSwapWith(timer)) {
      const { position } = timer;
      this.#put(timer, other.position);
      this.#put(other, position);
    }
  }

  #nextToSwapWith(timer: Timer): Timer | undefined {
    const { position } = timer;
    const parent = position ? this.#heap[(position - 1) >> 1] : undefined;
    if (parent && isBefore(timer, parent)) return parent;
    const left = this.#heap[2 * position + 1];
    const right = this.#heap[2 * position + 2];
    const child = left && right && isBefore(right, left) ? right : left;
    return child && isBefore(child, timer) ? child : undefined;
  }

  #arm(): void {
    clearTimeout(this.#timeout);
    const [next] = this.#heap;
    this.#armedFor = next?.dueAt ?? Number.POSITIVE_INFINITY;
    if (!next) return;
    const wait = Math.min(Math.max(Math.ceil(next.dueAt - performance.now()), 0), LONGEST_TIMER);
    this.#timeout = setTimeout(() => {
      this.fireDue();
      // Sets the next timeout. This one may also have fired early, or have been capped at
      // `LONGEST_TIMER`.
      this.#arm();
    }, wait);
  }
}
