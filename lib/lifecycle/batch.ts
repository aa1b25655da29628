import { phaseFailed } from '../core/error-reports.js';
import type { AttributeError } from '../core/errors.js';
import { tick } from '../core/registry/clock.js';
import { inDispatchOrder, isLive } from '../core/registry/declarations.js';
import { OrderedSet } from '../core/registry/ordered-set.js';
import type { DeclarationRecord, DeferredCheck } from '../core/registry/records.js';
import type { Phase } from '../core/types/model.js';
import { undelivered } from '../core/undelivered.js';
import { type AsyncContext, captureContext } from '../core/utils/async-context.js';
import type { HandlerCall } from './handler-call.js';
import { dispatchHooks } from './hooks.js';
import type { Steps } from './job-queue.js';
import { type LifeCycle, takeStep, type WaitForDisposals } from './life-cycle.js';

/** A declaration that waits in a batch, or has failed there. */
export interface QueuedDeclaration extends DeclarationRecord {
  /** For a declaration made after the phases had begun: the async context in which it was made. */
  lateContext?: AsyncContext | undefined;
}

export function batchOf({ batch }: DeclarationRecord): Batch | undefined {
  return batch as Batch | undefined;
}

export function leaveBatch(declaration: QueuedDeclaration): void {
  declaration.batch = undefined;
  declaration.lateContext &&= undefined;
}

function needsCheck({ handler, isChecked }: DeclarationRecord): boolean {
  return handler.phases.check && !isChecked;
}

function needsInit({ handler }: DeclarationRecord): boolean {
  return handler.phases.init;
}

/** Moves the added declarations into the queue, which is sorted so that the next to run is last. */
function mergeIntoQueue(
  queue: QueuedDeclaration[],
  added: OrderedSet<QueuedDeclaration>,
): QueuedDeclaration[] {
  const sorted = added.takeAll().sort(inDispatchOrder).reverse();
  if (!queue.length) return sorted;
  // Each hook may add a declaration, so sorting the whole queue again would take quadratic time.
  for (const declaration of sorted) {
    let low = 0;
    let high = queue.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (inDispatchOrder(queue[middle] as QueuedDeclaration, declaration) > 0) low = middle + 1;
      else high = middle;
    }
    queue.splice(low, 0, declaration);
  }
  return queue;
}

/**
 * Declarations that start together: all checks, then all inits, and a roll-back if one fails.
 * Start-up is a batch, and so are a scope's start and each group of late declarations.
 */
export class Batch {
  declare readonly lifeCycle: LifeCycle;
  readonly failures = new Map<DeclarationRecord | DeferredCheck, AttributeError[]>();
  readonly checks = new Set<DeferredCheck>();
  /** True while a handler of this batch is running, and has not yet returned or reached an `await`. */
  declare isCalling?: boolean;
  /** True if the handler called last belongs to a declaration made after the phases had begun. */
  declare lastCallWasLate?: boolean;
  /** True for a late batch that has failed. It resumes at an `init()` once its failures are fixed. */
  declare isSuspended?: boolean;
  /** True for the program's start-up, and for a scope's. */
  declare isStartUp?: boolean;
  declare hasEverFailed?: boolean;
  /** For a disposal's catch-up batch: the phase that had begun when `dispose` was called. */
  declare goal: Phase | undefined;
  readonly #waitForDisposals: WaitForDisposals | undefined;
  /** For a disposal's catch-up batch: the batch that its declarations were taken from. */
  readonly #origin: Batch | undefined;
  readonly #createdAt = tick();
  readonly #unchecked = new OrderedSet<QueuedDeclaration>();
  readonly #checked = new OrderedSet<QueuedDeclaration>();
  /** The calls of the current step that returned a promise. */
  #pending: HandlerCall[] = [];
  #failedPhase: 'check' | 'init' = 'check';

  constructor(lifeCycle: LifeCycle, waitForDisposals?: WaitForDisposals, origin?: Batch) {
    this.lifeCycle = lifeCycle;
    this.#waitForDisposals = waitForDisposals;
    this.#origin = origin;
  }

  get isStopped(): boolean {
    return this.#createdAt < this.lifeCycle.stoppedAt;
  }

  /** When true, no further `init` handler may start. */
  get isBroken(): boolean {
    if (this.failures.size || this.isStopped) return true;
    // `hasEverFailed`, because disposing of a failed declaration clears its failure, and the object
    // that is being disposed of must still not start.
    return !!this.#origin && (this.#origin.hasEverFailed || this.#origin.isBroken);
  }

  /** The declarations that have not started, in dispatch order. */
  get waiting(): DeclarationRecord[] {
    const all = [...this.#checked.toArray(), ...this.#unchecked.toArray()];
    return all.filter((each) => this.#has(each)).sort(inDispatchOrder);
  }

  /** Returns how many declarations now wait for `check`. */
  add(declaration: QueuedDeclaration): number {
    declaration.batch = this;
    if (this.lifeCycle.phase !== 'declare') declaration.lateContext ??= captureContext();
    return this.#unchecked.add(declaration);
  }

  /** Takes a declaration out, so that it does not start in this batch. */
  remove(declaration: DeclarationRecord): void {
    this.#unchecked.delete(declaration);
    this.#checked.delete(declaration);
    declaration.batch = undefined;
  }

  /** Takes over another batch's waiting declarations, deferred checks and failures. */
  absorb(other: Batch): void {
    for (const declaration of other.waiting) this.add(declaration);
    for (const check of other.checks) this.checks.add(check);
    for (const [failed, errors] of other.failures) {
      if ('handler' in failed && failed.batch) failed.batch = this;
      this.#addFailure(failed, errors, 'check');
    }
  }

  /** Whether a failure still applies: the declaration is not disposed, or the deferred check still fails. */
  isStillFailing(failed: DeclarationRecord | DeferredCheck): boolean {
    return 'problem' in failed ? !!failed.problem() : this.#has(failed);
  }

  /** Drops the failures that no longer apply. */
  dropFixedFailures(): void {
    for (const failed of this.failures.keys()) {
      if (!this.isStillFailing(failed)) this.failures.delete(failed);
    }
  }

  /**
   * One error for all failures, which the caller has to deliver. It also names the `unreached`
   * declarations, whose absence may be a surprise.
   */
  report(unreached?: DeclarationRecord[]): AttributeError | undefined {
    undelivered.delete(this);
    if (!this.failures.size) return undefined;
    return phaseFailed(this.#failedPhase, [...this.failures.values()].flat(), unreached);
  }

  /** Runs every `check` handler, even after a failure or if added meanwhile, so that one error reports all. */
  *check(): Steps {
    let queue = mergeIntoQueue([], this.#unchecked);
    while (queue.length && !this.isStopped) {
      const disposals = this.#waitForDisposals?.();
      if (disposals) yield disposals;
      // Most handlers are not concurrent. Skipping `takeStep`'s array for them takes a tenth off a
      // cold start-up.
      if ((queue[queue.length - 1] as QueuedDeclaration).use.isConcurrent) {
        for (const declaration of takeStep(queue, needsCheck)) this.#checkOne(declaration);
      } else this.#checkOne(queue.pop() as QueuedDeclaration);
      if (this.#pending.length) yield* this.#waitForPending();
      if (this.#unchecked.size) queue = mergeIntoQueue(queue, this.#unchecked);
    }
    for (const check of this.checks) {
      const problem = check.problem();
      if (problem) this.#fail(check, problem, 'check');
      else this.checks.delete(check);
    }
  }

  /** Checks what is unchecked, runs the `init` handlers, and rolls back if one fails. */
  *init(): Steps {
    const begunAt = tick();
    const reached: QueuedDeclaration[] = [];
    let queue: QueuedDeclaration[] = [];
    while (true) {
      if (this.#unchecked.size || this.checks.size) yield* this.check();
      const disposals = (queue.length || this.#checked.size) && this.#waitForDisposals?.();
      if (disposals) yield disposals;
      // More declarations may have joined during that wait.
      if (this.#unchecked.size) yield* this.check();
      if (this.#checked.size) queue = mergeIntoQueue(queue, this.#checked);
      if (this.isBroken || !queue.length) break;
      const step = this.#takeInitStep(queue);
      for (const declaration of step) reached.push(declaration);
      yield* this.#initTogether(step);
    }
    for (const each of [...reached, ...queue]) {
      if (this.#has(each) && !this.failures.has(each)) this.#checked.add(each);
    }
    const [firstErrors] = this.failures.values();
    if (!firstErrors) return;
    // Scopes opened during start-up are rolled back too, since they may be using what start-up has started.
    const started = this.isStartUp ? [...reached, ...this.lifeCycle.owedSince(begunAt)] : reached;
    firstErrors.push(...(yield* this.lifeCycle.end(started, this.#waitForDisposals)));
  }

  #has(declaration: DeclarationRecord): boolean {
    return declaration.batch === this && isLive(declaration);
  }

  /** Records a new failure. One that is absorbed is not new, since the other batch reports it. */
  #fail(
    failed: DeclarationRecord | DeferredCheck,
    error: AttributeError,
    phase: 'check' | 'init',
  ): void {
    this.#addFailure(failed, [error], phase);
    undelivered.add(this);
    dispatchHooks.onFailure?.(this);
  }

  #addFailure(
    failed: DeclarationRecord | DeferredCheck,
    errors: AttributeError[],
    phase: 'check' | 'init',
  ): void {
    if (!this.failures.size) this.#failedPhase = phase;
    this.hasEverFailed = true;
    this.failures.set(failed, errors);
  }

  #checkOne(declaration: QueuedDeclaration): void {
    // `#has` and `needsCheck` are written out, since each call shows in a cold start-up.
    if (declaration.batch !== this || !isLive(declaration) || this.isStopped) return;
    if (dispatchHooks.hold?.skips(declaration)) return;
    const isDue = declaration.handler.phases.check && !declaration.isChecked;
    if (isDue) this.#call(declaration, 'check', this.#onChecked);
    else this.#passCheck(declaration);
  }

  readonly #onChecked = (call: HandlerCall): void => {
    if (call.outcome === 'passed') this.#passCheck(call.declaration);
    else this.#recordFailure(call);
  };

  #passCheck(declaration: QueuedDeclaration): void {
    const { phases } = declaration.handler;
    declaration.isChecked = true;
    if (phases.init || phases.end) this.#checked.add(declaration);
    else leaveBatch(declaration);
  }

  #passInit(declaration: QueuedDeclaration): void {
    leaveBatch(declaration);
    if (declaration.handler.phases.end) this.lifeCycle.owe(declaration);
  }

  /** Takes the next step, plus the same object's end-only hooks that follow, so that no abort comes between. */
  #takeInitStep(queue: QueuedDeclaration[]): QueuedDeclaration[] {
    const step = takeStep(queue, needsInit);
    const { subject, use } = step.at(-1) as QueuedDeclaration;
    for (let next = queue.at(-1); next && !needsInit(next); next = queue.at(-1)) {
      if (next.subject.group !== subject.group || next.use.rank !== use.rank) break;
      step.push(queue.pop() as QueuedDeclaration);
    }
    return step.filter((declaration) => this.#has(declaration));
  }

  /**
   * Runs one step's `init` handlers side by side. An end-only hook counts as started with its
   * object's `init`.
   */
  *#initTogether(step: QueuedDeclaration[]): Steps {
    const endOnly = new Set(step.filter((declaration) => !needsInit(declaration)));
    const onOutcome = (call: HandlerCall): void => {
      this.#recordFailure(call);
      if (call.outcome !== 'passed') return;
      const { declaration } = call;
      this.#passInit(declaration);
      for (const each of endOnly) {
        if (each.subject.group !== declaration.subject.group) continue;
        endOnly.delete(each);
        this.#passInit(each);
      }
    };
    for (const declaration of step.filter(needsInit)) {
      if (this.#has(declaration) && !this.isBroken) this.#call(declaration, 'init', onOutcome);
    }
    yield* this.#waitForPending();
    // Concurrent handlers count as started in declaration order, whichever finished first.
    for (const declaration of step) {
      if (this.lifeCycle.owes(declaration)) this.lifeCycle.owe(declaration);
      else if (endOnly.has(declaration) && this.#has(declaration) && !this.isBroken) {
        this.#passInit(declaration);
      }
    }
  }

  #call(
    declaration: QueuedDeclaration,
    phase: 'check' | 'init',
    onOutcome: (call: HandlerCall) => void,
  ): void {
    const { lateContext } = declaration;
    this.lastCallWasLate = !!lateContext;
    this.isCalling = true;
    const call = lateContext
      ? lateContext.runInAsyncScope(
          this.lifeCycle.call.bind(this.lifeCycle, declaration, phase, onOutcome),
        )
      : this.lifeCycle.call(declaration, phase, onOutcome);
    this.isCalling = false;
    if (!call.outcome) this.#pending.push(call);
  }

  /** Records the call's error, if it has one, and aborts its concurrent `init` neighbours. */
  #recordFailure({ declaration, phase, outcome }: HandlerCall): void {
    if (typeof outcome !== 'object') return;
    this.#fail(declaration, outcome, phase as 'check' | 'init');
    if (phase === 'init') for (const neighbour of this.#pending) neighbour.abort(outcome);
  }

  *#waitForPending(): Steps {
    for (const call of this.#pending) if (!call.outcome) yield call.finished();
    this.#pending = [];
  }
}
