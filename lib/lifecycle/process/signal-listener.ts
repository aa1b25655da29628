import { canBeRelayed, type StopSignal } from './signals.js';

/** Listens for one signal ahead of the program's own listeners, so that `once` ones can still be counted. */
export class SignalListener {
  readonly #host: NodeJS.EventEmitter;
  readonly #signal: StopSignal;
  readonly #listener: () => void;
  #isHidden = false;

  constructor(host: NodeJS.EventEmitter, signal: StopSignal, listener: () => void) {
    this.#host = host;
    this.#signal = signal;
    this.#listener = listener;
    host.prependListener(signal, this.#listener);
    // For SIGINT and SIGTERM, programs rely on `prependOnceListener` to log without keeping shutdown from running.
    if (!canBeRelayed(signal)) host.on('newListener', this.#onNewListener);
  }

  get isListening(): boolean {
    return this.#host.listeners(this.#signal).includes(this.#listener);
  }

  /**
   * Keeps out of sight while the program's listeners get this signal, since one of them may act only
   * when it is alone.
   */
  hideFromOthers(): void {
    this.#host.off(this.#signal, this.#listener);
    this.#isHidden = true;
    // Prepended, so that ours is back before Node finds no listener left and stops catching the signal.
    this.#host.prependListener('removeListener', this.#onRemovedListener);
    queueMicrotask(() => {
      this.#show();
      this.#overtake(() => true);
    });
  }

  remove(): void {
    this.#isHidden = false;
    this.#host.off('newListener', this.#onNewListener);
    this.#host.off(this.#signal, this.#listener);
  }

  #show(): void {
    this.#host.off('removeListener', this.#onRemovedListener);
    // Appended, because `removeAllListeners` may be going through the list by index.
    if (this.#isHidden) this.#host.on(this.#signal, this.#listener);
    this.#isHidden = false;
  }

  readonly #onRemovedListener = (event: string | symbol): void => {
    if (event === this.#signal) this.#show();
  };

  readonly #onNewListener = (event: string | symbol): void => {
    if (event !== this.#signal) return;
    // The new listener is added only after this event. Only a `once` listener is overtaken, or two
    // releases would overtake each other for ever.
    queueMicrotask(() => this.#overtake((other) => 'listener' in other));
  };

  /** Moves to the front, if a listener that passes the test is ahead. */
  #overtake(test: (other: object) => boolean): void {
    const all = this.#host.rawListeners(this.#signal);
    const position = all.indexOf(this.#listener);
    if (!all.some((other, index) => index < position && test(other))) return;
    this.#host.off(this.#signal, this.#listener).prependListener(this.#signal, this.#listener);
  }
}
