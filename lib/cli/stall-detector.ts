// Tells when loading or checking has come to a stop, although its promise may never settle.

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
    // `beforeExit` comes again only if the loop has had something to do since the last time.
    setImmediate(() => {});
    this.giveUpAfter(milliseconds);
  }

  giveUpAfter(milliseconds: number): void {
    setTimeout(this.#stall, milliseconds).unref();
  }
}
