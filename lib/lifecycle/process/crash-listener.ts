import { markFailed } from './host.js';

/**
 * Listens for the uncaught errors that would kill the process, and is out of sight for all others.
 * Sentry and pm2 exit only if theirs is the sole listener, so they must not find this one.
 */
export class CrashListener {
  readonly #host: NodeJS.Process;
  readonly #onCrash: (error: unknown) => void;

  constructor(host: NodeJS.Process, onCrash: (error: unknown) => void) {
    this.#host = host;
    this.#onCrash = onCrash;
    host.prependListener('uncaughtException', this.#onUncaught);
    // A monitor runs before all listeners of each uncaught error, and does not count as one.
    host.on('uncaughtExceptionMonitor', this.#listenOnlyIfAlone);
  }

  get isListening(): boolean {
    return this.#host.listeners('uncaughtException').includes(this.#onUncaught);
  }

  remove(): void {
    this.#host.off('uncaughtException', this.#onUncaught);
    this.#host.off('uncaughtExceptionMonitor', this.#listenOnlyIfAlone);
  }

  readonly #listenOnlyIfAlone = (): void => {
    // Removed before counting, because `node:domain` has a listener for as long as any other is there.
    this.#host.off('uncaughtException', this.#onUncaught);
    if (this.#host.listenerCount('uncaughtException')) failIfDisconnected(this.#host);
    else this.#host.prependListener('uncaughtException', this.#onUncaught);
  };

  readonly #onUncaught = (error: unknown): void => {
    // Counted again, since a later monitor may have added a listener, and `process.emit` calls no monitor.
    this.#listenOnlyIfAlone();
    // With another listener the program may survive the error, so its resources have to stay open.
    if (this.isListening) this.#onCrash(error);
  };
}

/**
 * pm2's listener emits `disconnect` before it exits with 1. In a cluster's worker Node exits at that
 * event, with 0, as if nothing had crashed.
 */
function failIfDisconnected(host: NodeJS.Process): void {
  if (!host.connected || !host.listenerCount('disconnect')) return;
  const failAtExit = (): void => markFailed(host);
  const onDisconnect = (): void => void host.prependOnceListener('exit', failAtExit);
  host.prependOnceListener('disconnect', onDisconnect);
  host.nextTick(() => host.off('disconnect', onDisconnect).off('exit', failAtExit));
}
