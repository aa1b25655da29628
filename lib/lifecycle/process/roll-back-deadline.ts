import { warn } from '../../core/errors.js';
import { undelivered } from '../../core/undelivered.js';
import type { Batch } from '../batch.js';
import type { HandlerCall } from '../handler-call.js';
import type { LifeCycle } from '../life-cycle.js';
import { timedOut } from '../messages.js';
import { sharedDispatcher } from '../phases.js';
import type { Deadline } from './deadline.js';
import { rollingBackAnyway } from './messages.js';

/** The pending `end` calls of the scopes, which a failed start-up rolls back too. */
function endCallsOfScopes(program: LifeCycle): HandlerCall[] {
  return program
    .endOrderOf()
    .flatMap((started) => ('lifeCycle' in started ? [...started.lifeCycle.calls.values()] : []))
    .filter(({ phase }) => phase === 'end');
}

/**
 * Once start-up or a late batch has failed, limits how long handlers may keep it from reporting
 * that: the rest of its checks, its concurrent neighbours, and the clean-ups of its roll-back.
 */
export class RollBackDeadline {
  readonly #shutdownDeadline: Deadline;
  readonly #milliseconds: number;
  /** The batches that have failed, and may not have reported that yet. */
  readonly #batches = new Set<Batch>();
  #timer: NodeJS.Timeout | undefined;

  constructor(shutdownDeadline: Deadline) {
    this.#shutdownDeadline = shutdownDeadline;
    this.#milliseconds = shutdownDeadline.milliseconds;
  }

  begin(batch: Batch): void {
    // The batch of a disposal or a scope holds up only its caller, who may wait for as long as it
    // likes. But during start-up, the caller of a scope may be start-up itself.
    const isOfScope = batch.lifeCycle !== sharedDispatcher.lifeCycle;
    if (batch.goal || (isOfScope && sharedDispatcher.runState.stage !== 'starting')) return;
    this.#batches.add(batch);
    this.#restart();
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#batches.clear();
  }

  /** Stops waiting for the handlers that hold the failed batch up. Returns whether there were any. */
  giveUp(): boolean {
    const calls = this.#pendingCalls();
    for (const call of calls) {
      // A check that has not passed has to count as failed, or a later `init()` would skip its declaration.
      const { declaration, phase } = call;
      const error =
        phase === 'check' ? timedOut(declaration, phase, this.#milliseconds) : undefined;
      call.giveUp(error, error);
    }
    // The remaining clean-ups get time of their own.
    if (calls.length) this.#restart();
    return calls.length > 0;
  }

  #restart(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#onExpiry(), this.#milliseconds);
    // If the event loop drains, there is nothing to wait for, and `watch-exit.ts` gives up at once.
    this.#timer.unref?.();
  }

  #onExpiry(): void {
    // Shutdown has taken over. With two deadlines, the second would cut short the next clean-up.
    if (this.#shutdownDeadline.isRunning) return;
    // In a running program the pending handler may be that of a healthy disposal, which has no limit.
    const { runState, disposals } = sharedDispatcher;
    if (runState.stage === 'running' && disposals.pending.size) {
      this.#restart();
      return;
    }
    const pending = this.#pendingCalls().map(({ declaration }) => declaration);
    if (pending.length) warn(rollingBackAnyway(this.#milliseconds, pending));
    if (!this.giveUp()) this.cancel();
  }

  #pendingCalls(): HandlerCall[] {
    // `Batch.report` takes a batch out of `undelivered`, and then nothing waits for it any more.
    for (const batch of this.#batches) if (!undelivered.has(batch)) this.#batches.delete(batch);
    const calls = [...this.#batches].flatMap(({ lifeCycle, isStartUp }) => [
      ...(isStartUp ? endCallsOfScopes(lifeCycle) : []),
      ...lifeCycle.calls.values(),
    ]);
    return [...new Set(calls)];
  }
}
