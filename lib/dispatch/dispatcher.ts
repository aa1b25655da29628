import type { AttributeError } from '../errors/attribute-error.js';
import type { Where } from '../errors/messages.js';
import { phaseFailed } from '../errors/messages.js';
import { isLive } from '../registry/declarations.js';
import type { DeclarationRecord, DeferredCheck, DispatcherRecord } from '../registry/records.js';
import type { Phase } from '../types/model.js';
import type { Outcome } from './call-handler.js';
import { dispatchHooks } from './hooks.js';
import { type Failures, PhaseRunner, type Steps } from './phase-runner.js';

/** A late batch's error that nobody was waiting for. */
interface Unclaimed {
  error: AttributeError;
  rejection: Promise<never>;
}

/** What has been declared late, and stands or falls together. */
interface Batch {
  declarations: DeclarationRecord[];
  checks: DeferredCheck[];
}

function report(phase: Phase, failures: Failures): Outcome {
  return failures.size ? phaseFailed(phase, [...failures.values()].flat()) : undefined;
}

/**
 * Decides what runs when. Calls and late batches wait in queues, and one worker takes them in turn:
 * that is what keeps handlers one at a time however the calls overlap.
 */
export class QueueingDispatcher extends PhaseRunner implements DispatcherRecord {
  phase: Phase = 'declare';
  #unchecked: DeclarationRecord[] = [];
  readonly #checks = new Set<DeferredCheck>();

  /** What a new declaration has to catch up on. While there is nothing, it is early. */
  #passed: 'check' | 'init' | undefined;
  /** Early failures, which stand until their declarations are disposed. */
  readonly #failures: Failures = new Map();
  #failedPhase: Phase = 'check';

  readonly #calls: Steps[] = [];
  readonly #lateBatches: Batch[] = [];
  #lateClasses: Batch | undefined;
  #working = false;

  /** For each pending `check()` or `init()`, the late errors that it is to reject with. */
  readonly #waiters = new Set<AttributeError[]>();
  readonly #unclaimed = new Set<Unclaimed>();
  /** The batch whose caller is still on the stack, and can be thrown at. */
  #direct: { batch: Batch; error?: AttributeError } | undefined;

  // Arrow functions, because users destructure these three.
  readonly check = (): Promise<void> => this.#advance('check');
  readonly init = (): Promise<void> => dispatchHooks.hold?.halt() ?? this.#advance('init');
  readonly end = (): Promise<void> =>
    dispatchHooks.hold ? Promise.resolve() : this.#enqueue(this.#finish());

  addSoon(declaration: DeclarationRecord): void {
    if (this.phase === 'end') return;
    if (!this.#passed) {
      if (this.#unchecked.push(declaration) === 1) dispatchHooks.onWork?.(this);
    } else {
      this.#nextLateBatch().declarations.push(declaration);
    }
  }

  addCheck(check: DeferredCheck): void {
    if (this.phase === 'end') return;
    if (this.#passed) this.#nextLateBatch().checks.push(check);
    else this.#checks.add(check);
    dispatchHooks.onWork?.(this);
  }

  addAtOnce(declarations: DeclarationRecord[]): void {
    if (!this.#passed) {
      for (const declaration of declarations) this.addSoon(declaration);
      return;
    }
    const batch = { declarations, checks: [] };
    this.#lateBatches.push(batch);
    if (this.#working) return;
    const direct: { batch: Batch; error?: AttributeError } = { batch };
    this.#direct = direct;
    this.#work();
    this.#direct = undefined;
    if (direct.error) throw direct.error;
  }

  release(matches: (declaration: DeclarationRecord) => boolean): Promise<void> {
    return this.#enqueue(this.#drop(matches));
  }

  neverRun(): Where[] {
    if (this.phase !== 'declare') return [];
    const due = this.#unchecked.filter((declaration) => {
      const { check, init } = declaration.handler.phases;
      return (check || init) && isLive(declaration);
    });
    return [...[...this.#checks].filter((check) => check.problem()), ...due];
  }

  #advance(goal: 'check' | 'init'): Promise<void> {
    const lateErrors: AttributeError[] = [];
    for (const { error, rejection } of this.#unclaimed) {
      rejection.catch(() => {});
      lateErrors.push(error);
    }
    this.#unclaimed.clear();
    this.#waiters.add(lateErrors);
    return this.#enqueue(this.#reach(goal, lateErrors));
  }

  *#reach(goal: 'check' | 'init', lateErrors: AttributeError[]): Steps<Outcome> {
    if (this.phase !== 'end') {
      yield* this.#checkEarly();
      if (goal === 'init' && this.#passed === 'check') yield* this.#initEarly();
      yield* this.#catchUp(true);
    }
    this.#waiters.delete(lateErrors);
    const early = report(this.#failedPhase, this.#failures);
    const reports = early ? [early, ...lateErrors] : lateErrors;
    if (reports.length < 2) return reports[0];
    return phaseFailed(
      goal,
      reports.flatMap((error) => error.errors),
    );
  }

  *#checkEarly(): Steps {
    if (this.phase === 'declare') this.phase = 'check';
    // What has been mended since it was reported no longer stands in the way.
    for (const check of this.#checks) this.#failures.delete(check);
    if (!this.#failures.size) this.#failedPhase = 'check';
    // A check handler may declare more; those join in, so that one error reports them all.
    while (this.#unchecked.length) {
      const passed = yield* this.checkAll(this.#unchecked.splice(0), this.#failures);
      this.checked = this.checked.concat(passed);
    }
    for (const check of this.#checks) {
      if (this.verify(check, this.#failures)) this.#checks.delete(check);
    }
    if (!this.#failures.size) this.#passed ??= 'check';
  }

  *#initEarly(): Steps {
    this.phase = 'init';
    this.#passed = 'init';
    this.checked = yield* this.initAll(this.checked, this.#failures);
    if (!this.#failures.size) return;
    this.#failedPhase = 'init';
    this.#passed = undefined;
  }

  *#finish(): Steps<Outcome> {
    yield* this.#catchUp(true);
    this.phase = 'end';
    this.#passed = undefined;
    this.#unchecked = [];
    this.checked = [];
    const errors = yield* this.endAll();
    return errors.length ? phaseFailed('end', errors) : undefined;
  }

  *#drop(matches: (declaration: DeclarationRecord) => boolean): Steps<Outcome> {
    yield* this.#catchUp(true);
    this.#unchecked = this.#unchecked.filter((declaration) => !matches(declaration));
    this.checked = this.checked.filter((declaration) => !matches(declaration));
    for (const declaration of this.#failures.keys()) {
      if ('handler' in declaration && matches(declaration)) this.#failures.delete(declaration);
    }
    const errors = yield* this.endAll(matches);
    return errors.length ? phaseFailed('end', errors) : undefined;
  }

  /** The batch of classes that catches up in a microtask. */
  #nextLateBatch(): Batch {
    if (!this.#lateClasses) {
      queueMicrotask(() => {
        this.#queueLateClasses();
        this.#work();
      });
    }
    this.#lateClasses ??= { declarations: [], checks: [] };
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
      for (const batch of this.#lateBatches.splice(0)) yield* this.#runLate(batch);
    }
  }

  *#runLate(batch: Batch): Steps {
    if (!this.#passed) {
      // Start-up failed or ended while the batch was waiting.
      this.addAtOnce(batch.declarations);
      for (const check of batch.checks) this.addCheck(check);
      return;
    }
    const failures: Failures = new Map();
    const passed = yield* this.checkAll(batch.declarations, failures);
    for (const check of batch.checks) this.verify(check, failures);
    let error = report('check', failures);
    if (!error && this.#passed === 'check') {
      for (const declaration of passed) this.checked.push(declaration);
    } else if (!error) {
      yield* this.initAll(passed, failures);
      error = report('init', failures);
    }
    if (error) this.#deliver(batch, error);
  }

  #deliver(batch: Batch, error: AttributeError): void {
    if (this.#direct?.batch === batch) {
      this.#direct.error = error;
    } else if (this.#waiters.size) {
      for (const lateErrors of this.#waiters) lateErrors.push(error);
    } else {
      // In `await import(...); await init()` the batch fails just before the call that wants to know.
      const unclaimed = { error, rejection: Promise.reject(error) };
      this.#unclaimed.add(unclaimed);
      setTimeout(() => this.#unclaimed.delete(unclaimed));
    }
  }

  #enqueue(steps: Steps<Outcome>): Promise<void> {
    return new Promise((resolve, reject) => {
      function* call(): Steps {
        const error = yield* steps;
        if (error) reject(error);
        else resolve();
      }
      this.#calls.push(call());
      this.#work();
    });
  }

  *#drain(): Steps {
    while (true) {
      yield* this.#catchUp(false);
      const call = this.#calls.shift();
      if (!call) return;
      yield* call;
    }
  }

  #work(): void {
    if (this.#working) return;
    this.#working = true;
    this.#resume(this.#drain(), undefined);
  }

  #resume(steps: Steps, outcome: Outcome): void {
    const step = steps.next(outcome);
    if (step.done) {
      this.#working = false;
      return;
    }
    dispatchHooks.onWork?.(this);
    step.value.then((next) => {
      this.awaited = undefined;
      dispatchHooks.onWork?.(this);
      this.#resume(steps, next);
    });
  }
}
