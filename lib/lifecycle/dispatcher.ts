// `lifecycle/` runs handlers through start-up, late declarations, scopes, disposals and `end`. The
// dispatcher is the centre, and `process/` ties it to the process. This layer imports only from
// `core/` and `compat/`; the layers above set callbacks in `hooks.ts`.

import { phaseFailed, throwReports } from '../core/error-reports.js';
import { type AttributeError, warn } from '../core/errors.js';
import { removeDeclarations } from '../core/registry/declarations.js';
import type {
  DeclarationRecord,
  DeferredCheck,
  DispatcherRecord,
} from '../core/registry/records.js';
import type { Phase } from '../core/types/model.js';
import { deliver } from '../core/undelivered.js';
import { Backlog } from './backlog.js';
import { Batch, batchOf } from './batch.js';
import { Disposals } from './disposals.js';
import { dispatchHooks } from './hooks.js';
import { JobQueue, type Steps } from './job-queue.js';
import { LifeCycle, stopStarting } from './life-cycle.js';
import { calledAfterEnd } from './messages.js';
import { RunState } from './run-state.js';
import { Unlisted } from './unlisted.js';
import type { Waiter } from './waiters.js';

type TargetPhase = 'check' | 'init';

/** Assigns each declaration to a batch, and carries out `check()`, `init()` and `end()`. */
export class PhaseDispatcher implements DispatcherRecord {
  readonly lifeCycle = new LifeCycle();
  readonly unlisted = new Unlisted();
  /** True once a signal, a crash or a missed deadline has begun to shut the process down. */
  declare interrupted?: boolean;
  readonly #queue = new JobQueue();
  readonly disposals = new Disposals(this.lifeCycle, (declarations) => this.forget(declarations));
  readonly #backlog = new Backlog(
    this.#queue,
    () => this.createBatch(),
    (batch) => this.#catchUp(batch),
  );
  runState = new RunState(this.createBatch());
  /** The latest `end()`, or unfinished `reset()`. While this is set, late declarations do not start. */
  #closing: { isReset: boolean } | undefined;
  #previousCall: Promise<void> | undefined;
  /** The end-only hooks of instances that were made while `end()` was waiting for a handler. */
  readonly #madeWhileClosing: DeclarationRecord[] = [];

  get phase(): Phase {
    return this.lifeCycle.phase;
  }

  get isResetting(): boolean {
    return !!this.#closing?.isReset;
  }

  // Arrow functions, because users destructure these.
  readonly check = (): Promise<void> => this.#runPhase('check');
  readonly init = (): Promise<void> => dispatchHooks.hold?.halt() ?? this.#runPhase('init');
  readonly end = (): Promise<void> => (dispatchHooks.hold ? Promise.resolve() : this.close());

  /** Runs `end` after the work already queued. A reset passes `startOver`, which runs before any later call. */
  async close(startOver?: () => void): Promise<void> {
    const closing = { isReset: !!startOver };
    this.#closing = closing;
    this.#backlog.close();
    const errors = await this.#queue.run(this.#runEnd(closing, startOver));
    if (errors.length) throw phaseFailed('end', errors);
  }

  addSoon(declaration: DeclarationRecord, ofInstance?: DeclarationRecord[]): void {
    if (this.#admitToStartUp()) {
      if (this.runState.startUp.add(declaration) === 1) dispatchHooks.onWork?.();
    } else if (!this.#closing) this.#addLate(declaration, this.#backlog.openBatch());
    else if (ofInstance && this.#canEndUnstarted(ofInstance)) {
      this.lifeCycle.owe(declaration);
      this.#madeWhileClosing.push(declaration);
    }
  }

  addAtOnce(declarations: DeclarationRecord[]): void {
    if (this.#admitToStartUp()) {
      for (const declaration of declarations) this.addSoon(declaration);
      return;
    }
    if (this.#closing) {
      if (this.#canEndUnstarted(declarations)) {
        for (const each of declarations) this.lifeCycle.owe(each);
      }
      return;
    }
    const batch = this.createBatch();
    for (const declaration of declarations) this.#addLate(declaration, batch);
    try {
      this.#backlog.runAtOnce(batch);
    } catch (error) {
      this.#dropRefused(declarations);
      throw error;
    }
  }

  /** The code that made these declarations gets their error, so nothing more is owed to them. */
  #dropRefused(declarations: DeclarationRecord[]): void {
    for (const declaration of declarations) batchOf(declaration)?.remove(declaration);
    this.forget(declarations);
    this.runState.startUp.dropFixedFailures();
  }

  addCheck(check: DeferredCheck): void {
    const isLate = !this.#admitToStartUp() && !this.#closing;
    (isLate ? this.#backlog.openBatch() : this.runState.startUp).checks.add(check);
    dispatchHooks.onWork?.();
  }

  release(declarations: DeclarationRecord[]): Promise<AttributeError[]> {
    this.#backlog.closeBefore(declarations);
    for (const batch of declarations.map(batchOf)) {
      if (batch?.isSuspended) this.runState.suspended.add(batch);
    }
    return this.disposals.dispose(declarations);
  }

  releaseFirst(declarations: DeclarationRecord[]): void {
    this.disposals.addOutdated(declarations);
  }

  /** Drops all references to declarations that have ended, or will never start. */
  forget(declarations: DeclarationRecord[]): void {
    for (const declaration of declarations) {
      declaration.scope?.declarations.delete(declaration);
      this.unlisted.delete(declaration);
      this.runState.leakDetector.delete(declaration);
    }
    removeDeclarations(declarations);
  }

  /** Queues the late declarations made so far, without waiting for the next microtask. */
  closeBacklog(): void {
    this.#backlog.close();
  }

  createBatch(): Batch {
    return new Batch(this.lifeCycle, this.disposals.wait);
  }

  /** Returns whether a new declaration joins start-up. If so, queued late batches may be moved there first. */
  #admitToStartUp(): boolean {
    const { stage, startUp } = this.runState;
    if (stage !== 'starting') return stage === 'early' && this.phase !== 'end';
    if (startUp.isCalling) return true;
    // Behind a handler that itself joined late, nothing joins: a steady stream would keep start-up
    // from ending.
    if (startUp.lastCallWasLate) return false;
    // The queued late declarations join first, so that the new one does not start before them.
    for (const batch of this.#backlog.queued) startUp.absorb(batch);
    return true;
  }

  /** A hook that `end()` is waiting for may still declare end-only handlers, which need no start. */
  #canEndUnstarted(declarations: DeclarationRecord[]): boolean {
    const needsStart = declarations.some(({ handler: { phases } }) => phases.check || phases.init);
    return !needsStart && this.phase === 'init';
  }

  #addLate(declaration: DeclarationRecord, batch: Batch): void {
    batch.add(declaration);
    this.runState.leakDetector.add(declaration);
  }

  async #runPhase(goal: TargetPhase): Promise<void> {
    if (this.#closing && !this.#closing.isReset) return this.#reportAfterEnd(goal);
    const disposals = this.disposals.wait();
    const waiter = this.#backlog.wait(goal === 'init' ? this.runState.takeResumable() : []);
    const job = this.#queue.run(this.#runStartUp(goal, waiter, disposals));
    // workerd cancels a request that waits only for promises of its own, even if another request is
    // going to settle them. So each call also listens to a promise of the call before it.
    this.#previousCall?.then(() => {});
    this.#previousCall = job.then(() => {});
    const [startUpError, remainingWork] = await job;
    await remainingWork;
    if (this.runState.hasSkippedLate) this.#warnOfEnd(goal);
    // A failure between `check()` and `init()` is in both lists, and must be reported only once.
    const late = deliver(waiter).filter(
      ({ errors }) => !startUpError?.errors.includes(errors[0] as never),
    );
    throwReports(goal, startUpError ? [startUpError, ...late] : late);
  }

  #warnOfEnd(goal: TargetPhase): void {
    if (!this.runState.hasWarnedOfEnd) warn(calledAfterEnd(goal));
    this.runState.hasWarnedOfEnd = true;
  }

  /** For `check()` or `init()` after `end()`: warns, and throws start-up's error if it had failed. */
  #reportAfterEnd(goal: TargetPhase): void {
    this.#warnOfEnd(goal);
    const { stage, startUp } = this.runState;
    if (stage !== 'early') return;
    startUp.dropFixedFailures();
    const startUpError = startUp.report();
    if (startUpError) throw startUpError;
  }

  /** Takes start-up as far as `goal`. Returns start-up's error, and a promise for the remaining late work. */
  *#runStartUp(
    goal: TargetPhase,
    waiter: Waiter,
    disposals: Promise<unknown> | undefined,
  ): Steps<[AttributeError | undefined, Promise<void>]> {
    if (disposals) yield disposals;
    const { runState } = this;
    const { startUp } = runState;
    startUp.dropFixedFailures();
    if (runState.stage === 'early') {
      if (this.phase === 'declare') this.lifeCycle.phase = 'check';
      runState.stage = 'starting';
      let finishCheck!: () => void;
      runState.checkOver = new Promise((resolve) => {
        finishCheck = resolve;
      });
      yield* startUp.check();
      runState.stage = startUp.isBroken ? 'early' : 'checked';
      runState.hasPassedCheck ||= !startUp.isBroken;
      finishCheck();
    }
    if (goal === 'init' && runState.stage === 'checked' && !startUp.isBroken) {
      this.lifeCycle.phase = 'init';
      runState.stage = 'starting';
      yield* startUp.init();
      runState.stage = startUp.isBroken ? 'early' : 'running';
    }
    // Some programs only ever call `check()`, so it reports a later failure once. Only `init()` repeats it.
    const hasPassed = goal === 'check' && runState.stage === 'checked';
    return [hasPassed ? undefined : startUp.report(), this.#backlog.waiters.waitForRest(waiter)];
  }

  /** Takes a late batch through the phases that start-up has passed. Returns the batch's error. */
  *#catchUp(batch: Batch): Steps<AttributeError | undefined> {
    const { stage, startUp, suspended } = this.runState;
    if (stage !== 'running') {
      if (stage === 'checked') yield* batch.check();
      startUp.absorb(batch);
      return batch.report();
    }
    const declarations = batch.waiting;
    yield* batch.init();
    if (batch.isStopped && declarations.some(batchOf)) this.runState.hasSkippedLate = true;
    if (!batch.failures.size) return undefined;
    // The batch was rolled back and is owed no `end`, so its declarations may be garbage-collected.
    for (const declaration of declarations) {
      this.unlisted.holdWeakly(declaration);
      this.runState.leakDetector.delete(declaration);
    }
    const unreached = batch.waiting;
    batch.isSuspended = true;
    // A failed class check can be fixed without a disposal, and has to run again after a reset.
    for (const check of batch.checks) startUp.checks.add(check);
    const isFailureDisposed = [...batch.failures.keys()].some(
      (failed) => !batch.isStillFailing(failed),
    );
    if (unreached.length && (isFailureDisposed || batch.checks.size)) suspended.add(batch);
    return batch.report(unreached);
  }

  *#runEnd(closing: object, startOver: (() => void) | undefined): Steps<AttributeError[]> {
    // A disposal's target may still have to catch up, which it cannot do once the phase is `end`.
    const disposals = this.disposals.wait();
    if (disposals) yield disposals;
    dispatchHooks.onEndPhase?.(this);
    const { startUp } = this.runState;
    for (const declaration of startUp.waiting) startUp.remove(declaration);
    // Like any late instance, these count as started after the hook that made them.
    for (const declaration of this.#madeWhileClosing.splice(0)) {
      if (this.lifeCycle.owes(declaration)) this.lifeCycle.owe(declaration);
    }
    const errors = yield* this.lifeCycle.endAll(this.disposals.wait);
    if (startOver && this.#closing === closing) this.#closing = undefined;
    startOver?.();
    return errors;
  }
}

/**
 * Aborts the handlers that are starting, and keeps what is declared so far from starting. Not a
 * method, so that a bundler can leave it out.
 */
export function interrupt(dispatcher: PhaseDispatcher): void {
  dispatcher.interrupted = true;
  stopStarting(dispatcher.lifeCycle);
  dispatcher.closeBacklog();
}
