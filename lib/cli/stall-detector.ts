// Detects that loading or checking has stalled, since its promise may never settle.

type Outcome = 'finished' | 'stalled';

/** Waits for work until it settles, the event loop drains, or a time limit passes. */
export class StallDetector {
  readonly outcome: Promise<Outcome>;
  #stall = (): void => {};

  constructor(work: () => Promise<unknown>, milliseconds: number) {
    this.outcome = new Promise<Outcome>((resolve, reject) => {
      this.#stall = () => resolve('stalled');
      work().then(() => resolve('finished'), reject);
    }).finally(() => process.off('beforeExit', this.#stall));
    process.on('beforeExit', this.#stall);
    // `beforeExit` fires again only if the event loop has had work since it last fired.
    setImmediate(() => {});
    this.giveUpAfter(milliseconds);
  }

  /** Adds a time limit. The earliest one counts. */
  giveUpAfter(milliseconds: number): void {
    setTimeout(this.#stall, milliseconds).unref();
  }
}
