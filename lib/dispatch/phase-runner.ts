import type { AttributeError } from '../errors/attribute-error.js';
import { inDispatchOrder, isLive } from '../registry/declarations.js';
import type { DeclarationRecord, DeferredCheck } from '../registry/records.js';
import { isThenable } from '../types/guards.js';
import type { Phase } from '../types/model.js';
import { callHandler, type Outcome } from './call-handler.js';
import { dispatchHooks } from './hooks.js';

/** Work that pauses only where a handler has returned a promise. */
export type Steps<Result = void> = Generator<Promise<Outcome>, Result, Outcome>;

/** The errors of a batch, by what failed. */
export type Failures = Map<DeclarationRecord | DeferredCheck, AttributeError[]>;

/** Takes batches of declarations through one phase. It leaves the when to the dispatcher. */
export class PhaseRunner {
  /** Passed by `check`, and waiting for `init`. */
  checked: DeclarationRecord[] = [];
  readonly started: DeclarationRecord[] = [];
  awaited: DeclarationRecord | undefined;
  interrupted = false;

  /** Runs every check handler. Returns the declarations that passed and have more to do. */
  *checkAll(batch: DeclarationRecord[], failures: Failures): Steps<DeclarationRecord[]> {
    const passed: DeclarationRecord[] = [];
    for (const declaration of batch.sort(inDispatchOrder)) {
      if (!isLive(declaration) || dispatchHooks.hold?.skips(declaration)) continue;
      const { phases } = declaration.handler;
      let outcome = phases.check ? this.#call(declaration, 'check') : undefined;
      if (isThenable(outcome)) outcome = yield outcome;
      if (outcome) failures.set(declaration, [outcome]);
      else if (phases.init || phases.end) passed.push(declaration);
    }
    return passed;
  }

  /** Whether a deferred check passes. */
  verify(check: DeferredCheck, failures: Failures): boolean {
    const problem = check.problem();
    if (problem) failures.set(check, [problem]);
    return !problem;
  }

  /** Runs init handlers, and rolls back if one fails. Returns the declarations it did not reach. */
  *initAll(batch: DeclarationRecord[], failures: Failures): Steps<DeclarationRecord[]> {
    const startedBefore = this.started.length;
    for (const declaration of batch.sort(inDispatchOrder)) {
      if (this.interrupted || !isLive(declaration)) continue;
      const { phases } = declaration.handler;
      let outcome = phases.init ? this.#call(declaration, 'init') : undefined;
      if (isThenable(outcome)) outcome = yield outcome;
      if (outcome) {
        const rollBackErrors = yield* this.endAll(undefined, startedBefore);
        failures.set(declaration, [outcome, ...rollBackErrors]);
        return batch.slice(batch.indexOf(declaration) + 1);
      }
      if (phases.end) this.started.push(declaration);
    }
    return [];
  }

  /** Ends the started declarations that match, from the latest down to position `lowest`. */
  *endAll(
    matches?: (declaration: DeclarationRecord) => boolean,
    lowest = 0,
  ): Steps<AttributeError[]> {
    const errors: AttributeError[] = [];
    for (let position = this.started.length - 1; position >= lowest; position--) {
      const declaration = this.started[position] as DeclarationRecord;
      if (matches && !matches(declaration)) continue;
      // One at a time, so that an exit in the middle finds the rest still owed.
      this.started.splice(position, 1);
      let outcome = this.#call(declaration, 'end');
      if (isThenable(outcome)) outcome = yield outcome;
      if (outcome) errors.push(outcome);
    }
    return errors;
  }

  #call(declaration: DeclarationRecord, phase: Phase): Outcome | Promise<Outcome> {
    const outcome = callHandler(declaration, phase);
    if (isThenable(outcome)) this.awaited = declaration;
    return outcome;
  }
}
