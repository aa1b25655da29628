import { warn } from '../../core/errors.js';
import { cutShort } from '../../core/messages.js';
import type { AnyFunction } from '../../core/types/model.js';
import { printUndelivered } from '../../core/undelivered.js';
import { interrupt } from '../dispatcher.js';
import { pendingDeclarations } from '../handler-call.js';
import { stopStarting } from '../life-cycle.js';
import { end, sharedDispatcher } from '../phases.js';
import { CrashListener } from './crash-listener.js';
import { Deadline } from './deadline.js';
import { endNow } from './end-now.js';
import { drainOutput, ignoreClosedOutput, isWorkerThread, markFailed } from './host.js';
import { endingAnyway, exitingAnyway, notAwaited } from './messages.js';
import { RollBackDeadline } from './roll-back-deadline.js';
import { SignalListener } from './signal-listener.js';
import {
  canBeRelayed,
  deliverSignals,
  exitWithSignal,
  hasOwnListener,
  nextTurn,
  RecentSignals,
  type StopSignal,
  stopSignals,
  watchSelfKill,
} from './signals.js';

/** An abortable `main` that has not returned. */
interface RunningMain {
  controller: AbortController;
  /** Called when `main` returns, or is given up on. */
  onReturn?(): void;
}

/** Ties the shared dispatcher's `end` to each way in which a process stops. */
export class Shutdown {
  readonly deadline: Deadline;
  readonly rollBackDeadline: RollBackDeadline;
  readonly #host: NodeJS.Process;
  readonly #listeners: Record<string, AnyFunction>;
  readonly #crashListener: CrashListener;
  readonly #signalListeners = new Map<string, SignalListener>();
  readonly #recentSignals = new RecentSignals();
  /** The errors that `run` is going to reject with after `end`. */
  errorsOfRun: unknown[] = [];
  #main: RunningMain | undefined;
  #ending: Promise<void> | undefined;
  /** The deadline runs twice: for the work before `end`, and then, with this set, for `end` itself. */
  #isLastDeadline = false;
  #isExiting = false;
  #signal: StopSignal | undefined;
  /** A worker thread's uncaught error, which its parent is to get after `end`. */
  #workerCrash: { error: unknown } | undefined;

  constructor(host: NodeJS.Process, endTimeout: number) {
    this.#host = host;
    this.deadline = new Deadline(endTimeout, () => this.#onDeadline());
    this.rollBackDeadline = new RollBackDeadline(this.deadline);
    this.#crashListener = new CrashListener(host, (error) => this.#onCrash(error));
    this.#listeners = {
      beforeExit: () => this.#onDrain(),
      exit: () => this.#onExit(),
    };
    for (const signal of stopSignals(host)) {
      const listener = new SignalListener(host, signal, () => this.#onSignal(signal, listener));
      this.#signalListeners.set(signal, listener);
    }
    for (const [event, listener] of Object.entries(this.#listeners)) {
      host.prependListener(event as StopSignal, listener);
    }
  }

  /** Runs `main`, which a signal or a crash aborts and waits for. */
  async runAbortable(main: () => unknown, controller: AbortController): Promise<unknown> {
    const running: RunningMain = { controller };
    this.#main = running;
    try {
      return await main();
    } finally {
      this.#main = undefined;
      running.onReturn?.();
    }
  }

  /** Runs `end` once, under the deadline. */
  end(): Promise<void> {
    ignoreClosedOutput(this.#host);
    if (this.#ending) return this.#ending;
    let follow!: (ending: Promise<void>) => void;
    // Set before any clean-up runs, since a synchronous one may emit a signal, which comes here again.
    this.#ending = new Promise<void>((resolve) => {
      follow = resolve;
    }).finally(async () => {
      if (!this.#isExiting) await deliverSignals();
      if (!this.#isExiting) this.unhook();
    });
    follow(this.deadline.cover(end));
    return this.#ending;
  }

  beginLastDeadline(): void {
    if (this.#isLastDeadline) return;
    this.#isLastDeadline = true;
    this.deadline.restart();
  }

  listensTo(event: string): boolean {
    if (event === 'uncaughtException') return this.#crashListener.isListening;
    return !!this.#signalListeners.get(event)?.isListening;
  }

  unhook(): void {
    this.rollBackDeadline.cancel();
    this.#crashListener.remove();
    for (const listener of this.#signalListeners.values()) listener.remove();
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
    // If a handler is pending as the event loop drains, that is a deadlock, which `watch-exit.ts` reports.
    if (!this.#ending && !pendingDeclarations(sharedDispatcher).length) this.#endAndReport();
  }

  #onSignal(signal: StopSignal, listener: SignalListener): void {
    const recent = this.#recentSignals;
    // A program that has called `end()` itself may raise the signal again, in order to be killed by it.
    const isRaisedAgain = !this.#signal && sharedDispatcher.lifeCycle.hasEnded;
    // One Ctrl-C can arrive twice, from the terminal and from a launcher. That is no second signal.
    const isDuplicate = recent.has(signal) || (!!this.#signal && recent.has(this.#signal));
    if (isDuplicate && !isRaisedAgain) return;
    if (hasOwnListener(this.#host, signal)) {
      this.#leaveToProgram(signal, listener);
      return;
    }
    recent.add(signal);
    if (this.#signal) {
      warn(exitingAnyway(`a second signal, ${signal}`, pendingDeclarations(sharedDispatcher)));
      this.#exit();
    } else {
      this.#signal = signal;
      this.#endAndExit();
    }
  }

  #leaveToProgram(signal: StopSignal, listener: SignalListener): void {
    listener.hideFromOthers();
    if (!canBeRelayed(signal)) return;
    this.#recentSignals.add(signal);
    if (!this.#signal) watchSelfKill(this.#host, () => this.#recentSignals.delete(signal));
  }

  #onCrash(error: unknown): void {
    ignoreClosedOutput(this.#host);
    if (isWorkerThread(this.#host) && !this.#workerCrash) this.#workerCrash = { error };
    else console.error(error);
    this.#host.exitCode = 1;
    this.#endAndExit();
  }

  async #endAndExit(): Promise<void> {
    if (this.#isExiting) return;
    this.#isExiting = true;
    ignoreClosedOutput(this.#host);
    this.deadline.keepAlive();
    await this.deadline.cover(async () => {
      interrupt(sharedDispatcher);
      if (this.#main) await stopMain(this.#main);
      await this.#endAndReport();
      // A call may just have rejected with no one to handle it, which shows only at the next turn.
      await nextTurn();
      await drainOutput(this.#host);
    });
    this.#exit();
  }

  #onDeadline(): void {
    markFailed(this.#host);
    if (this.#isLastDeadline) this.#giveUpOnEnd();
    else this.#giveUpOnWorkBeforeEnd();
  }

  #giveUpOnEnd(): void {
    const cause = `end took over ${this.deadline.milliseconds} ms (endTimeout)`;
    warn(exitingAnyway(cause, pendingDeclarations(sharedDispatcher)));
    const unfinished = endNow();
    if (unfinished.length) warn(notAwaited(unfinished));
    this.#exit();
  }

  #giveUpOnWorkBeforeEnd(): void {
    const isWaitingForMain = !!this.#main?.onReturn;
    warn(
      endingAnyway(
        this.deadline.milliseconds,
        isWaitingForMain,
        pendingDeclarations(sharedDispatcher),
      ),
    );
    this.beginLastDeadline();
    this.#endAndExit();
    this.#main?.onReturn?.();
    // Gives up on every pending handler, even one of a roll-back or a disposal, since `end` waits for those too.
    const { lifeCycle } = sharedDispatcher;
    stopStarting(lifeCycle);
    for (const call of [...lifeCycle.calls.values()]) call.giveUp(undefined);
  }

  /** For when the process exits before `run` or another call can reject, which would lose its errors. */
  #printErrorsSoFar(): void {
    for (const error of this.errorsOfRun.splice(0)) console.error(error);
    printUndelivered();
  }

  #exit(): void {
    this.#printErrorsSoFar();
    this.unhook();
    const crash = this.#workerCrash;
    if (crash) {
      // With the listeners removed the error is uncaught again, and Node hands it to the parent thread.
      this.#host.nextTick(() => {
        this.#host.removeAllListeners('uncaughtException');
        throw crash.error;
      });
    } else if (this.#signal) exitWithSignal(this.#host, this.#signal);
    else this.#host.exit();
  }

  #onExit(): void {
    this.#printErrorsSoFar();
    const unfinished = [...pendingDeclarations(sharedDispatcher), ...endNow()];
    if (unfinished.length) warn(cutShort(unfinished));
  }
}

function stopMain(main: RunningMain): Promise<void> {
  return new Promise((resolve) => {
    main.onReturn = resolve;
    main.controller.abort();
  });
}
