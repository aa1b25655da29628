import { callHandler } from '../dispatch/call-handler.js';
import { dispatchHooks } from '../dispatch/hooks.js';
import { end, sharedDispatcher } from '../dispatch/phases.js';
import { cutShort, hanging } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import { isThenable } from '../types/guards.js';
import type { AnyFunction } from '../types/model.js';
import { ignoreClosedOutput, isWorkerThread, markFailed } from './host.js';

type Signal = 'SIGINT' | 'SIGTERM';

const SIGNAL_STATUS: Record<Signal, number> = { SIGINT: 130, SIGTERM: 143 };

/** A terminal signals the whole process group, and a launcher such as npm then relays the signal too. */
const RELAY_MILLISECONDS = 500;

/** The signal-exit package acts only when nothing else listens. Deferring to it would ignore Ctrl-C. */
function passiveListeners(host: NodeJS.Process): number {
  const version3 = Reflect.get(host, '__signal_exit_emitter__');
  const version4 = Reflect.get(globalThis, Symbol.for('signal-exit emitter'));
  return (version3?.count ?? 0) + (version4?.count ?? 0);
}

/** Ties the shared dispatcher's `end` to each way in which a process stops. */
export class Shutdown {
  readonly #host: NodeJS.Process;
  readonly #endTimeout: number;
  readonly #listeners: Record<string, AnyFunction>;
  #ending: Promise<void> | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #signal: Signal | undefined;
  #expectsRelay = false;
  /** A worker thread's uncaught error, which its parent is to get after `end`. */
  #workerCrash: { error: unknown } | undefined;

  constructor(host: NodeJS.Process, endTimeout: number) {
    this.#host = host;
    this.#endTimeout = endTimeout;
    this.#listeners = {
      SIGINT: () => this.#onSignal('SIGINT'),
      SIGTERM: () => this.#onSignal('SIGTERM'),
      uncaughtException: (error) => this.#onCrash(error),
      beforeExit: () => this.#onDrain(),
      exit: () => this.#onExit(),
    };
    // First in line, so that other listeners, `once` ones too, are still there to be counted.
    for (const [event, listener] of Object.entries(this.#listeners)) {
      host.prependListener(event as Signal, listener);
    }
  }

  /** Runs `end` once, under the deadline. */
  end(): Promise<void> {
    if (this.#ending) return this.#ending;
    ignoreClosedOutput(this.#host);
    this.#deadline = setTimeout(
      () => this.#abandon(`end took over ${this.#endTimeout} ms (endTimeout)`),
      this.#endTimeout,
    );
    // If the loop drains instead, the handler is known to be stuck, and is named without the wait.
    this.#deadline.unref?.();
    this.#ending = end().finally(() => {
      clearTimeout(this.#deadline);
      this.unhook();
    });
    return this.#ending;
  }

  unhook(): void {
    for (const [event, listener] of Object.entries(this.#listeners)) {
      this.#host.off(event, listener);
    }
  }

  #endAndReport(): Promise<void> {
    return this.end().catch((error) => {
      console.error(error);
      markFailed(this.#host);
    });
  }

  #onDrain(): void {
    // With a handler pending this is a deadlock, which has its own report.
    if (!this.#ending && !sharedDispatcher.awaited) this.#endAndReport();
  }

  #onSignal(signal: Signal): void {
    if (this.#expectsRelay) return;
    this.#expectsRelay = true;
    // Signals that came while a handler blocked the loop are read between the timer and the immediate.
    const stopExpecting = (): void => {
      this.#expectsRelay = false;
    };
    setTimeout(() => setImmediate(stopExpecting), RELAY_MILLISECONDS).unref?.();
    const others = this.#host.listenerCount(signal) - 1 - passiveListeners(this.#host);
    if (this.#signal) this.#abandon(`a second signal, ${signal}`);
    else if (others <= 0) {
      this.#signal = signal;
      this.#endAndExit();
    }
  }

  #onCrash(error: unknown): void {
    // With another listener the program would have lived on, so its resources stay open.
    if (this.#host.listenerCount('uncaughtException') > 1) return;
    ignoreClosedOutput(this.#host);
    if (isWorkerThread(this.#host) && !this.#workerCrash) this.#workerCrash = { error };
    else console.error(error);
    this.#host.exitCode = 1;
    this.#endAndExit();
  }

  #endAndExit(): void {
    if (sharedDispatcher.interrupted) return;
    sharedDispatcher.interrupted = true;
    this.#endAndReport().then(() => this.#exit());
    this.#deadline?.ref?.();
  }

  #abandon(reason: string): void {
    warn(hanging(reason, sharedDispatcher.awaited));
    markFailed(this.#host);
    this.unhook();
    this.#exit();
  }

  #exit(): void {
    const signal = this.#signal;
    const crash = this.#workerCrash;
    if (crash) {
      // With the listeners gone this is uncaught again, and Node hands it to the parent.
      this.#host.nextTick(() => {
        throw crash.error;
      });
    } else if (!signal) this.#host.exit();
    else {
      // Dying of the signal itself tells a shell or supervisor what happened,
      // but process 1 of a container survives it.
      setTimeout(() => this.#host.exit(SIGNAL_STATUS[signal]), 100);
      this.#host.kill(this.#host.pid, signal);
    }
  }

  /** After `process.exit()` nothing can be awaited: starts what is owed, and names what is lost. */
  #onExit(): void {
    const { awaited } = sharedDispatcher;
    if (awaited) warn(cutShort(awaited));
    for (const declaration of sharedDispatcher.takeOwed()) {
      const outcome = callHandler(declaration, 'end');
      if (isThenable(outcome)) warn(cutShort(declaration));
      else if (outcome) {
        console.error(outcome);
        markFailed(this.#host);
      }
    }
    const unfinished = dispatchHooks.joined?.endNow();
    if (unfinished) warn(cutShort(unfinished));
  }
}
