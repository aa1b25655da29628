// Tells when loading or checking has come to a stop, although its promise may never settle.

type Ending = 'finished' | 'stalled';

/** Waits for work until it settles, the event loop drains, or a time limit passes. */
export class Wait {
  readonly ending: Promise<Ending>;
  #stall = (): void => {};

  constructor(work: () => Promise<unknown>, milliseconds: number) {
    this.ending = new Promise<Ending>((resolve, reject) => {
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
