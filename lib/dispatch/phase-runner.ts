import type { AttributeError } from '../errors/attribute-error.js';
import { tick } from '../registry/clock.js';
import { inDispatchOrder, isLive } from '../registry/declarations.js';
import type { DeclarationRecord, DeferredCheck } from '../registry/records.js';
import { isThenable } from '../types/guards.js';
import type { Phase } from '../types/model.js';
import type { AsyncContext } from './async-context.js';
import type { Outcome } from './call-handler.js';
import { callHandler } from './call-handler.js';
import { dispatchHooks } from './hooks.js';

/** Work that pauses only where a handler has returned a promise. */
export type Steps<Result = void> = Generator<Promise<Outcome>, Result, Outcome>;

/** The errors of a batch, by what failed. */
export type Failures = Map<DeclarationRecord | DeferredCheck, AttributeError[]>;

/** Takes batches of declarations through one phase. It leaves the when to the dispatcher. */
export class PhaseRunner {
  awaited: DeclarationRecord | undefined;
  interrupted = false;
  /** Set while work runs that was queued from another async context. */
  contextOf: ((declaration: DeclarationRecord) => AsyncContext | undefined) | undefined;
  /** Passed by `init` and still owed their `end`, each with the time of its start. */
  readonly #started = new Map<DeclarationRecord, number>();

  *inContexts<Result>(contextOf: PhaseRunner['contextOf'], steps: Steps<Result>): Steps<Result> {
    const outer = this.contextOf;
    this.contextOf = contextOf;
    try {
      return yield* steps;
    } finally {
      this.contextOf = outer;
    }
  }

  /** Runs every check handler. Returns the declarations that passed and have more to do. */
  *checkAll(batch: DeclarationRecord[], failures: Failures): Steps<DeclarationRecord[]> {
    const passed: DeclarationRecord[] = [];
    batch.sort(inDispatchOrder);
    // By index: an iterator makes an object for each step until the loop has been optimised.
    for (let position = 0; position < batch.length; position++) {
      const declaration = batch[position] as DeclarationRecord;
      if (!isLive(declaration) || dispatchHooks.hold?.skips(declaration)) continue;
      const { phases } = declaration.handler;
      let outcome =
        phases.check && !declaration.isChecked ? this.#call(declaration, 'check') : undefined;
      if (outcome && isThenable(outcome)) outcome = yield this.#await(declaration, outcome);
      declaration.isChecked = !outcome;
      if (outcome) failures.set(declaration, [outcome]);
      else if (phases.init || phases.end) passed.push(declaration);
    }
    return passed;
  }

  /** Runs init handlers, and rolls back if one fails. Returns the declarations it did not reach. */
  *initAll(batch: DeclarationRecord[], failures: Failures): Steps<DeclarationRecord[]> {
    for (const declaration of batch.sort(inDispatchOrder)) {
      if (this.interrupted || !isLive(declaration)) continue;
      const { phases } = declaration.handler;
      let outcome = phases.init ? this.#call(declaration, 'init') : undefined;
      if (outcome && isThenable(outcome)) outcome = yield this.#await(declaration, outcome);
      if (outcome) {
        const rollBackErrors = yield* this.endAll(batch);
        failures.set(declaration, [outcome, ...rollBackErrors]);
        return batch.slice(batch.indexOf(declaration) + 1);
      }
      if (phases.end) this.#started.set(declaration, tick());
    }
    return [];
  }

  /** Ends those of these declarations that have started, or all that have. */
  *endAll(declarations?: DeclarationRecord[]): Steps<AttributeError[]> {
    const errors: AttributeError[] = [];
    for (const declaration of this.takeOwed(declarations)) {
      let outcome = this.#call(declaration, 'end');
      if (outcome && isThenable(outcome)) outcome = yield this.#await(declaration, outcome);
      if (outcome) errors.push(outcome);
    }
    return errors;
  }

  /** In the order of `end`. One at a time, so that an exit in the middle finds the rest still owed. */
  *takeOwed(declarations = [...this.#started.keys()]): Iterable<DeclarationRecord> {
    const startOf = (declaration: DeclarationRecord): number => this.#started.get(declaration) ?? 0;
    const owed = declarations.filter(startOf);
    for (const declaration of owed.sort(
      (a, b) => b.use.rank - a.use.rank || startOf(b) - startOf(a),
    )) {
      if (this.#started.delete(declaration)) yield declaration;
    }
  }

  #call(declaration: DeclarationRecord, phase: Phase): Outcome | Promise<Outcome> {
    const context = this.contextOf?.(declaration);
    return context
      ? context.runInAsyncScope(() => callHandler(declaration, phase))
      : callHandler(declaration, phase);
  }

  #await(declaration: DeclarationRecord, outcome: Promise<Outcome>): Promise<Outcome> {
    this.awaited = declaration;
    return outcome;
  }
}
