import { phaseFailed } from '../core/error-reports.js';
import type { AttributeError } from '../core/errors.js';
import { callOf } from '../core/location.js';
import { tick } from '../core/registry/clock.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { isFreeStanding } from '../core/registry/subjects.js';
import { Batch } from './batch.js';
import type { PhaseDispatcher } from './dispatcher.js';
import { forgetPlainValue } from './dispose.js';
import { hasLaterPhases, trackUnlisted } from './enqueue.js';
import { JobQueue, type Steps } from './job-queue.js';
import { giveUpStarting, LifeCycle, type OpenScope, stopStarting } from './life-cycle.js';
import { startedTooLate } from './messages.js';
import { onAbort } from './on-abort.js';
import { callInScope } from './running.js';
import type { ScopesDuringShutdown } from './scopes-during-shutdown.js';

type ScopeState = 'starting' | 'open' | 'ending';

/**
 * The start time by which the program sorts a scope. Within one `order` the latest ends first, so
 * times beyond any tick go ahead of all else: first the scopes that are already ending, whose
 * handlers may be starting another scope, and then the scopes that are still starting.
 */
function startTimeFor(state: ScopeState): number {
  if (state === 'open') return tick();
  return state === 'ending' ? 2e18 : 1e18;
}

type Failure = { error: unknown };

/** The objects made by one call of `start`, which start together and end together. */
export class Scope implements OpenScope {
  readonly use = { rank: 0 };
  readonly lifeCycle: LifeCycle;
  readonly dispatcher: PhaseDispatcher;
  readonly declarations = new Set<DeclarationRecord>();
  readonly #scopesDuringShutdown: ScopesDuringShutdown;
  readonly #queue = new JobQueue();
  /** The batch that takes new declarations. Unset once the start has finished. */
  #startUp: Batch | undefined;
  #abortFailure: Failure | undefined;
  #ending: Promise<void> | undefined;

  constructor(program: PhaseDispatcher, scopesDuringShutdown: ScopesDuringShutdown) {
    this.#scopesDuringShutdown = scopesDuringShutdown;
    this.dispatcher = program;
    this.lifeCycle = new LifeCycle(program.lifeCycle);
    this.#startUp = new Batch(this.lifeCycle);
    this.#startUp.isStartUp = true;
  }

  adopt(declarations: DeclarationRecord[]): DeclarationRecord[] {
    this.#add(declarations.filter(({ handler }) => handler.dispatcher === this.dispatcher));
    return declarations.filter((declaration) => !declaration.scope);
  }

  #add(declarations: DeclarationRecord[]): void {
    for (const declaration of declarations) {
      declaration.scope = this;
      this.declarations.add(declaration);
    }
    // An `init` that was given up on may get its `end` after the scope has ended, and declare more there.
    if (this.lifeCycle.hasEnded) this.#forget();
    const due = declarations.filter(hasLaterPhases);
    if (!due.length || this.lifeCycle.phase === 'end') return;
    const batch = this.#startUp ?? new Batch(this.lifeCycle);
    for (const declaration of due) {
      this.use.rank = Math.max(this.use.rank, declaration.use.rank);
      batch.add(declaration);
    }
    if (!this.#startUp) this.#queue.run(catchUp(batch)).then(throwIfError);
    trackUnlisted(this.dispatcher, due);
  }

  /** Calls `build`, and takes what it declares through `check` and `init`. */
  async start(build: () => void, signal: AbortSignal | undefined): Promise<void> {
    this.#setState('starting');
    const failure = await this.#queue.run(this.#start(build, signal));
    if (failure) throw failure.error;
  }

  readonly end = (): Promise<void> => {
    if (this.#ending) return this.#ending;
    let settle!: (errors: AttributeError[]) => void;
    // Set before any clean-up runs, since a synchronous one may call `end` again.
    this.#ending = new Promise((resolve, reject) => {
      settle = (errors) => (errors.length ? reject(phaseFailed('end', errors)) : resolve());
    });
    this.#close().then(settle);
    return this.#ending;
  };

  *endForProgram(): Steps<AttributeError[]> {
    if (this.#startUp) {
      const [pending] = [...this.lifeCycle.calls.keys(), ...this.declarations];
      this.#abortFailure ??= {
        error: startedTooLate(pending ?? { use: callOf('start', this.end) }),
      };
      giveUpStarting(this.lifeCycle, this.#abortFailure.error);
    }
    // If the scope's owner has already called `end`, that call gets the errors.
    const isEndedByProgram = !this.#ending;
    const errors: AttributeError[] = [];
    yield this.end().catch((report) => isEndedByProgram && errors.push(...report.errors));
    return errors;
  }

  /** Lists the scope among the things that the program has to end, at the position for this state. */
  #setState(state: ScopeState): void {
    this.dispatcher.lifeCycle.owe(this, startTimeFor(state));
    this.#scopesDuringShutdown.track(this);
  }

  *#start(build: () => void, signal: AbortSignal | undefined): Steps<Failure | undefined> {
    const abort = (): void => {
      this.#abortFailure ??= { error: signal?.reason };
      stopStarting(this.lifeCycle, signal?.reason);
    };
    const stopListening = signal && onAbort(signal, abort);
    const batch = this.#startUp as Batch;
    let failure = this.#build(build);
    if (!failure) {
      this.lifeCycle.phase = 'check';
      yield* batch.check();
      this.lifeCycle.phase = 'init';
      yield* batch.init();
      const error = batch.report();
      failure = error ? { error } : this.#abortFailure;
    }
    stopListening?.();
    this.#startUp = undefined;
    if (!failure) {
      this.#setState('open');
      return undefined;
    }
    // `start` rejects with the cause of the roll-back, so errors of the roll-back itself are printed.
    for (const error of yield* this.#endAndForget()) console.error(error);
    return failure;
  }

  #build(build: () => void): Failure | undefined {
    try {
      callInScope(this, build);
      return undefined;
    } catch (error) {
      return { error };
    }
  }

  #close(): Promise<AttributeError[]> {
    if (this.dispatcher.lifeCycle.owes(this)) this.#setState('ending');
    return this.#queue.run(this.#endAndForget());
  }

  #forget(): void {
    const declarations = [...this.declarations];
    this.dispatcher.forget(declarations);
    for (const { subject } of declarations) if (isFreeStanding(subject)) forgetPlainValue(subject);
  }

  *#endAndForget(): Steps<AttributeError[]> {
    const errors = yield* this.lifeCycle.endAll();
    this.#forget();
    this.dispatcher.lifeCycle.take(this);
    this.#scopesDuringShutdown.delete(this);
    return errors;
  }
}

/** Starts what is declared in a scope that is already open. Only a handler called by `dispose` can do that. */
function* catchUp(batch: Batch): Steps<AttributeError | undefined> {
  // A constructor may still be running.
  yield Promise.resolve();
  yield* batch.init();
  return batch.report();
}

function throwIfError(error: AttributeError | undefined): void {
  if (error) throw error;
}
