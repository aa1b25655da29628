import type { AttributeError } from '../errors/attribute-error.js';
import type { Where } from '../errors/messages.js';
import { calledAfterEnd, phaseFailed } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import { isLive } from '../registry/declarations.js';
import type { DeclarationRecord, DeferredCheck, DispatcherRecord } from '../registry/records.js';
import { Roster } from '../registry/roster.js';
import type { Phase, ResetOptions } from '../types/model.js';
import type { AsyncContext } from './async-context.js';
import { captureContext } from './async-context.js';
import type { Outcome } from './call-handler.js';
import { dispatchHooks } from './hooks.js';
import { LateErrors } from './late-errors.js';
import type { Failures, Steps } from './phase-runner.js';
import { PhaseRunner } from './phase-runner.js';
import { checkResetOptions, prepareToRunAgain } from './reset.js';
import { Unlisted } from './unlisted.js';
import { Worker } from './worker.js';

/** What has been declared late, and stands or falls together. */
interface Batch {
  declarations: DeclarationRecord[];
  checks: DeferredCheck[];
  /** The async context in which each was made, where that is not the one that runs the batch. */
  contexts: Map<DeclarationRecord, AsyncContext> | undefined;
  /** Set while its caller is still on the stack, and can be thrown at. */
  direct?: { error?: AttributeError } | undefined;
}

function report(phase: Phase, errors: AttributeError[]): Outcome {
  return errors.length ? phaseFailed(phase, errors) : undefined;
}

function errorsIn(failures: Failures): AttributeError[] {
  return [...failures.values()].flat();
}

/** Decides what runs when. What is declared before a phase is early, and what comes after it is late. */
export class QueueingDispatcher extends PhaseRunner implements DispatcherRecord {
  phase: Phase = 'declare';
  readonly unlisted = new Unlisted();

  readonly #unchecked = new Roster<DeclarationRecord>();
  /** Passed by `check`, and waiting for `init`. */
  readonly #checked = new Roster<DeclarationRecord>();
  readonly #checks = new Set<DeferredCheck>();
  /** What a new declaration has to catch up on. While there is nothing, it is early. */
  #passed: 'check' | 'init' | undefined;
  /** Early failures, which stand until their declarations are disposed. */
  readonly #failures: Failures = new Map();
  #failedPhase: Phase = 'check';
  #wasReset = false;
  #hasWarnedOfEnd = false;

  readonly #lateBatches: Batch[] = [];
  #lateClasses: Batch | undefined;
  readonly #outdated: DeclarationRecord[][] = [];
  readonly #lateErrors = new LateErrors();
  readonly #worker = new Worker(
    () => this.#catchUp(false),
    (isWaiting) => {
      if (!isWaiting) this.awaited = undefined;
      dispatchHooks.onWork?.(this);
    },
  );

  // Arrow functions, because users destructure these four.
  readonly check = (): Promise<void> => this.#advance('check');
  readonly init = (): Promise<void> => dispatchHooks.hold?.halt() ?? this.#advance('init');
  readonly end = (): Promise<void> =>
    dispatchHooks.hold ? Promise.resolve() : this.#enqueue(this.#finish());
  readonly reset = async (options: ResetOptions = {}): Promise<void> => {
    checkResetOptions(this.reset, options);
    await this.#enqueue(this.#startOver(options));
  };

  addSoon(declaration: DeclarationRecord): void {
    if (this.phase === 'end') return;
    if (this.#passed) {
      const batch = this.#nextLateBatch();
      batch.declarations.push(declaration);
      batch.contexts?.set(declaration, captureContext());
    } else if (this.#unchecked.add(declaration) === 1) dispatchHooks.onWork?.(this);
  }

  addCheck(check: DeferredCheck): void {
    this.#checks.add(check);
    if (this.#passed) this.#nextLateBatch().checks.push(check);
    dispatchHooks.onWork?.(this);
  }

  addAtOnce(declarations: DeclarationRecord[]): void {
    if (!this.#passed) {
      for (const declaration of declarations) this.addSoon(declaration);
      return;
    }
    const direct: Batch['direct'] = {};
    const context = this.#worker.isWorking && captureContext();
    const contexts = context ? new Map(declarations.map((each) => [each, context])) : undefined;
    const batch: Batch = { declarations, checks: [], contexts, direct };
    this.#lateBatches.push(batch);
    this.#worker.work();
    batch.direct = undefined;
    if (direct.error) throw direct.error;
  }

  release(declarations: DeclarationRecord[]): Promise<void> {
    return this.#enqueue(this.#catchUpAndDrop(declarations));
  }

  releaseFirst(declarations: DeclarationRecord[]): void {
    this.#outdated.push(declarations);
    // The modules that run along with this one join in, so that all of them end in order.
    this.#nextLateBatch();
  }

  neverRun(): Where[] {
    if (this.phase !== 'declare' || this.#wasReset) return [];
    const due = this.#unchecked.toArray().filter((declaration) => {
      const { check, init } = declaration.handler.phases;
      return (check || init) && isLive(declaration);
    });
    return [...[...this.#checks].filter((check) => check.problem()), ...due];
  }

  /** A call that has to wait would otherwise run in the async context of the one before it. */
  #enqueue(steps: Steps<Outcome>): Promise<void> {
    if (!this.#worker.isWorking) return this.#worker.enqueue(steps);
    const context = captureContext();
    return this.#worker.enqueue(this.inContexts(() => context, steps));
  }

  #advance(goal: 'check' | 'init'): Promise<void> {
    if (this.phase === 'end' && !this.#hasWarnedOfEnd) {
      this.#hasWarnedOfEnd = true;
      warn(calledAfterEnd(goal));
    }
    return this.#enqueue(this.#reach(goal, this.#lateErrors.startWaiting()));
  }

  *#reach(goal: 'check' | 'init', lateErrors: AttributeError[]): Steps<Outcome> {
    this.#forgetMendedFailures();
    if (this.phase !== 'end') {
      if (!this.#passed) yield* this.#checkEarly();
      if (goal === 'init' && this.#passed === 'check') yield* this.#initEarly();
      yield* this.#catchUp(true);
    }
    this.#lateErrors.stopWaiting(lateErrors);
    const early = report(this.#failedPhase, errorsIn(this.#failures));
    const reports = early ? [early, ...lateErrors] : lateErrors;
    return reports.length < 2
      ? reports[0]
      : report(
          goal,
          reports.flatMap(({ errors }) => errors),
        );
  }

  #forgetMendedFailures(): void {
    for (const failed of this.#failures.keys()) {
      if ('problem' in failed ? !failed.problem() : !isLive(failed)) this.#failures.delete(failed);
    }
  }

  *#checkEarly(): Steps {
    if (this.phase === 'declare') this.phase = 'check';
    if (!this.#failures.size) this.#failedPhase = 'check';
    // A check handler may declare more; those join in, so that one error reports them all.
    while (this.#unchecked.size) {
      const batch = this.#unchecked.takeAll();
      for (const passed of yield* this.checkAll(batch, this.#failures)) this.#checked.add(passed);
    }
    this.#verifyAll(this.#checks, this.#failures);
    if (!this.#failures.size) this.#passed = 'check';
  }

  #verifyAll(checks: Iterable<DeferredCheck>, failures: Failures): void {
    for (const check of checks) {
      const problem = check.problem();
      if (problem) failures.set(check, [problem]);
      else this.#checks.delete(check);
    }
  }

  *#initEarly(): Steps {
    this.phase = 'init';
    this.#passed = 'init';
    const unreached = yield* this.initAll(this.#checked.takeAll(), this.#failures);
    for (const declaration of unreached) this.#checked.add(declaration);
    if (!this.#failures.size) return;
    this.#failedPhase = 'init';
    this.#passed = undefined;
  }

  *#finish(): Steps<Outcome> {
    yield* this.#catchUp(true);
    this.phase = 'end';
    this.#passed = undefined;
    this.#unchecked.takeAll();
    this.#checked.takeAll();
    return report('end', yield* this.endAll());
  }

  *#catchUpAndDrop(declarations: DeclarationRecord[]): Steps<Outcome> {
    yield* this.#catchUp(true);
    return yield* this.#drop(declarations);
  }

  *#dropOutdated(): Steps {
    while (this.#outdated.length) {
      const error = yield* this.#drop(this.#outdated.splice(0).flat());
      if (error) console.error(error);
    }
  }

  *#drop(declarations: DeclarationRecord[]): Steps<Outcome> {
    const holders = [this.#unchecked, this.#checked, this.#failures, this.unlisted];
    for (const declaration of declarations) {
      for (const holder of holders) holder.delete(declaration);
    }
    return report('end', yield* this.endAll(declarations));
  }

  *#startOver(options: ResetOptions): Steps<Outcome> {
    const outcome = yield* this.#finish();
    for (const declaration of prepareToRunAgain(this, options)) this.#unchecked.add(declaration);
    if (options.forget) this.#checks.clear();
    this.#failures.clear();
    this.phase = 'declare';
    this.#wasReset = true;
    this.#hasWarnedOfEnd = false;
    dispatchHooks.onReset?.(this);
    return outcome;
  }

  /** The batch of classes and instances that catches up in a microtask. */
  #nextLateBatch(): Batch {
    if (!this.#lateClasses) {
      queueMicrotask(() => {
        this.#queueLateClasses();
        this.#worker.work();
      });
    }
    this.#lateClasses ??= { declarations: [], checks: [], contexts: new Map() };
    return this.#lateClasses;
  }

  #queueLateClasses(): void {
    if (this.#lateClasses) this.#lateBatches.push(this.#lateClasses);
    this.#lateClasses = undefined;
  }

  /** Runs the late batches. Classes only on request: one may be half defined right now. */
  *#catchUp(withClasses: boolean): Steps {
    while (true) {
      if (withClasses) this.#queueLateClasses();
      if (!this.#lateBatches.length) return;
      for (const batch of this.#lateBatches.splice(0)) {
        if (this.#outdated.length) yield* this.#dropOutdated();
        yield* this.inContexts((each) => batch.contexts?.get(each), this.#runLate(batch));
      }
    }
  }

  *#runLate(batch: Batch): Steps {
    if (!this.#passed) {
      // Start-up failed or ended while the batch was waiting.
      this.addAtOnce(batch.declarations);
      return;
    }
    const failures: Failures = new Map();
    const passed = yield* this.checkAll(batch.declarations, failures);
    this.#verifyAll(batch.checks, failures);
    let error = report('check', errorsIn(failures));
    if (!error && this.#passed === 'check') {
      for (const declaration of passed) this.#checked.add(declaration);
    } else if (!error) {
      yield* this.initAll(passed, failures);
      error = report('init', errorsIn(failures));
    }
    if (!error) return;
    for (const declaration of batch.declarations) this.unlisted.loosen(declaration);
    if (batch.direct) batch.direct.error = error;
    else this.#lateErrors.deliver(error);
  }
}
