import { phaseFailed, throwReports } from '../core/error-reports.js';
import { type AttributeError, warn } from '../core/errors.js';
import { removeDeclarations } from '../core/registry/declarations.js';
import type {
  DeclarationRecord,
  DeferredCheck,
  DispatcherRecord,
} from '../core/registry/records.js';
import type { Phase } from '../core/types/model.js';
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

/** A dispatcher. It decides which batch a declaration goes to, and what a call of a phase has to do. */
export class PhaseDispatcher implements DispatcherRecord {
  readonly lifeCycle = new LifeCycle();
  readonly unlisted = new Unlisted();
  /** The process is going down. */
  interrupted = false;
  readonly #queue = new JobQueue();
  readonly #disposals = new Disposals(this.lifeCycle, (declarations) => this.forget(declarations));
  readonly #backlog = new Backlog(
    this.#queue,
    () => this.createBatch(),
    (batch) => this.#catchUp(batch),
  );
  round = new RunState(this.createBatch());
  /** The latest call of `end`, or of a `reset` that is not through. Late declarations after it do not start. */
  #closing: { isReset: boolean } | undefined;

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

  /** Runs `end` once the earlier work is through. For a reset, `startOver` follows before any later call. */
  async close(startOver?: () => void): Promise<void> {
    const closing = { isReset: !!startOver };
    this.#closing = closing;
    this.#backlog.flush();
    const errors = await this.#queue.run(this.#runEnd(closing, startOver));
    if (errors.length) throw phaseFailed('end', errors);
  }

  addSoon(declaration: DeclarationRecord): void {
    if (this.#admitToStartUp()) {
      if (this.round.startUp.add(declaration) === 1) dispatchHooks.onWork?.();
    } else if (!this.#closing) this.#addLate(declaration, this.#backlog.openBatch());
  }

  addAtOnce(declarations: DeclarationRecord[]): void {
    if (this.#admitToStartUp()) {
      for (const declaration of declarations) this.addSoon(declaration);
      return;
    }
    if (this.#closing) {
      // A hook that `end` is waiting for may register its clean-up, which has nothing to start.
      const isCleanUp = declarations.every(
        ({ handler: { phases } }) => !phases.check && !phases.init,
      );
      if (isCleanUp && this.phase === 'init')
        for (const each of declarations) this.lifeCycle.owe(each);
      return;
    }
    const batch = this.createBatch();
    for (const declaration of declarations) this.#addLate(declaration, batch);
    this.#backlog.runAtOnce(batch);
  }

  addCheck(check: DeferredCheck): void {
    const isLate = !this.#admitToStartUp() && !this.#closing;
    (isLate ? this.#backlog.openBatch() : this.round.startUp).checks.add(check);
    dispatchHooks.onWork?.();
  }

  release(declarations: DeclarationRecord[]): Promise<AttributeError[]> {
    this.#backlog.flushBefore(declarations);
    for (const batch of declarations.map(batchOf)) {
      if (batch?.isSetAside) this.round.setAside.add(batch);
    }
    return this.#disposals.dispose(declarations);
  }

  releaseFirst(declarations: DeclarationRecord[]): void {
    this.#disposals.addOutdated(declarations);
  }

  /** Lets go of declarations that have ended, or will never start. */
  forget(declarations: DeclarationRecord[]): void {
    for (const declaration of declarations) {
      declaration.scope?.declarations.delete(declaration);
      this.unlisted.delete(declaration);
      this.round.crowds.delete(declaration);
    }
    removeDeclarations(declarations);
  }

  /** Starts nothing more of what is declared so far, and aborts what is starting. */
  interrupt(): void {
    this.interrupted = true;
    stopStarting(this.lifeCycle);
    this.#backlog.flush();
  }

  createBatch(): Batch {
    return new Batch(this.lifeCycle, this.#disposals.wait);
  }

  /** Makes room in start-up for what is declared now, if it belongs there. Returns whether it does. */
  #admitToStartUp(): boolean {
    const { stage, startUp } = this.round;
    if (stage !== 'starting') return stage === 'early' && this.phase !== 'end';
    if (startUp.isCalling) return true;
    // Under a steady stream of declarations, start-up would otherwise never end.
    if (startUp.isAtNewcomer) return false;
    // Declarations that were put off as late join first, so that this newer one does not start before them.
    for (const batch of this.#backlog.queued) startUp.absorb(batch);
    return true;
  }

  #addLate(declaration: DeclarationRecord, batch: Batch): void {
    batch.add(declaration);
    this.round.crowds.add(declaration);
  }

  async #runPhase(goal: TargetPhase): Promise<void> {
    if (this.#closing && !this.#closing.isReset) return this.#reportAfterEnd(goal);
    const disposals = this.#disposals.wait();
    const waiter = this.#backlog.addWaiter(goal === 'init' ? this.round.takeMended() : []);
    const [startUpError, remainingWork] = await this.#queue.run(
      this.#runStartUp(goal, waiter, disposals),
    );
    await remainingWork;
    if (this.round.hasSkippedLate) this.#warnOfEnd(goal);
    // What failed between `check()` and `init()` is both late and start-up's, and is reported once.
    const late = waiter.filter(({ errors }) => !startUpError?.errors.includes(errors[0] as never));
    throwReports(goal, startUpError ? [startUpError, ...late] : late);
  }

  #warnOfEnd(goal: TargetPhase): void {
    if (!this.round.hasWarnedOfEnd) warn(calledAfterEnd(goal));
    this.round.hasWarnedOfEnd = true;
  }

  #reportAfterEnd(goal: TargetPhase): void {
    this.#warnOfEnd(goal);
    const { round } = this;
    if (round.stage !== 'early') return;
    round.startUp.forgetMended();
    const startUpError = round.startUp.report();
    if (startUpError) throw startUpError;
  }

  /** Takes start-up as far as `goal`. Gives its error, and a promise for the late work that is left. */
  *#runStartUp(
    goal: TargetPhase,
    waiter: Waiter,
    disposals: Promise<unknown> | undefined,
  ): Steps<[AttributeError | undefined, Promise<void>]> {
    if (disposals) yield disposals;
    const round = this.round;
    const { startUp } = round;
    startUp.forgetMended();
    if (round.stage === 'early') {
      if (this.phase === 'declare') this.lifeCycle.phase = 'check';
      round.stage = 'starting';
      yield* startUp.check();
      round.stage = startUp.isBroken ? 'early' : 'checked';
      round.hasPassedCheck ||= !startUp.isBroken;
      for (const wake of round.checkWaiters.splice(0)) wake();
    }
    if (goal === 'init' && round.stage === 'checked' && !startUp.isBroken) {
      this.lifeCycle.phase = 'init';
      round.stage = 'starting';
      yield* startUp.init();
      round.stage = startUp.isBroken ? 'early' : 'running';
    }
    // Some programs only ever call `check()`. For them a later failure is reported once, and only `init()` repeats it.
    const hasPassed = goal === 'check' && round.stage === 'checked';
    return [hasPassed ? undefined : startUp.report(), this.#backlog.waiters.waitForRest(waiter)];
  }

  *#catchUp(batch: Batch): Steps<AttributeError | undefined> {
    const { stage, startUp, setAside } = this.round;
    if (stage !== 'running') {
      if (stage === 'checked') yield* batch.check();
      startUp.absorb(batch);
      return batch.report();
    }
    const declarations = batch.waiting;
    yield* batch.init();
    if (batch.isStopped && declarations.some(batchOf)) this.round.hasSkippedLate = true;
    if (!batch.failures.size) return undefined;
    // None of them is owed an `end` now, so they may be collected once the user's code lets go of them.
    for (const declaration of declarations) {
      this.unlisted.loosen(declaration);
      this.round.crowds.delete(declaration);
    }
    const unreached = batch.waiting;
    batch.isSetAside = true;
    // A fault of a class can be mended without a disposal, and has to be found again after a reset.
    for (const check of batch.checks) startUp.checks.add(check);
    const isFailureDisposed = [...batch.failures.keys()].some((failed) => !batch.stillHas(failed));
    if (unreached.length && (isFailureDisposed || batch.checks.size)) setAside.add(batch);
    return batch.report(unreached);
  }

  *#runEnd(closing: object, startOver: (() => void) | undefined): Steps<AttributeError[]> {
    // A disposal's target may still have to catch up, which it cannot do once the phase is `end`.
    const disposals = this.#disposals.wait();
    if (disposals) yield disposals;
    dispatchHooks.onEndPhase?.(this);
    const { startUp } = this.round;
    for (const declaration of startUp.waiting) startUp.remove(declaration);
    const errors = yield* this.lifeCycle.endAll(this.#disposals.wait);
    if (startOver && this.#closing === closing) this.#closing = undefined;
    startOver?.();
    return errors;
  }
}
