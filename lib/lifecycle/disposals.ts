import { phaseFailed } from '../core/error-reports.js';
import type { AttributeError } from '../core/errors.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { Batch, batchOf, type QueuedDeclaration } from './batch.js';
import { groupBy } from './enqueue.js';
import { JobQueue, type Steps } from './job-queue.js';
import type { LifeCycle, OpenScope, WaitForDisposals } from './life-cycle.js';
import { currentRun, running } from './running.js';

/** Takes these out of their batches. Returns batches of the late ones, which have to catch up. */
function moveToCatchUpBatches(declarations: QueuedDeclaration[]): Batch[] {
  const catchUps: Batch[] = [];
  for (const [origin, own] of groupBy(declarations, batchOf)) {
    if (!origin) continue;
    const catchUp = new Batch(origin.lifeCycle, undefined, origin);
    catchUp.goal = origin.goal ?? origin.lifeCycle.phase;
    catchUps.push(catchUp);
    // What has joined start-up must not start ahead of what it depends on, but may have only an `end`.
    const mayCatchUp = !origin.isStartUp || !own.some(({ handler }) => handler.phases.init);
    for (const declaration of own) {
      origin.remove(declaration);
      if (declaration.lateIn && mayCatchUp) catchUp.add(declaration);
    }
  }
  return catchUps;
}

/** Takes the late ones through the phases that have passed. Returns the batches in which it did so. */
function* runCatchUps(
  declarations: DeclarationRecord[],
  byLifeCycle: Map<LifeCycle, DeclarationRecord[]>,
): Steps<Batch[]> {
  const catchUps = new Set<Batch>();
  // Whenever this waits, another disposal of the same target may take over what is left.
  while (declarations.map(batchOf).some((batch) => batch && !catchUps.has(batch))) {
    for (const [lifeCycle, own] of byLifeCycle) yield* lifeCycle.wait(undefined, new Set(own));
    for (const batch of moveToCatchUpBatches(declarations)) {
      catchUps.add(batch);
      if (batch.isBroken || batch.lifeCycle.phase === 'end') continue;
      if (batch.goal === 'check') yield* batch.check();
      else if (batch.goal === 'init') yield* batch.init();
    }
  }
  return [...catchUps];
}

/** A dispatcher's disposals. They run beside all else, and wait only for their own targets' handlers. */
export class Disposals {
  readonly #program: LifeCycle;
  readonly #forget: (declarations: DeclarationRecord[]) => void;
  readonly #pending = new Set<Promise<void>>();
  #outdated: DeclarationRecord[] = [];

  constructor(program: LifeCycle, forget: (declarations: DeclarationRecord[]) => void) {
    this.#program = program;
    this.#forget = forget;
  }

  /** Starts the disposal of what is outdated, and waits for all that are under way now. Waiting for later ones too might never end. */
  readonly wait: WaitForDisposals = () => {
    if (this.#outdated.length) this.#disposeOutdated();
    return this.#pending.size ? Promise.all(this.#pending) : undefined;
  };

  /** Gives the reports of the phases that failed. */
  dispose(declarations: DeclarationRecord[]): Promise<AttributeError[]> {
    let finish = (): void => {};
    const done = new Promise<void>((resolve) => {
      finish = () => {
        this.#pending.delete(done);
        resolve();
      };
    });
    this.#pending.add(done);
    // At once, so that their own batches do not start them while this waits for its turn.
    moveToCatchUpBatches(declarations);
    return this.#queueForCaller().run(this.#end(declarations, finish));
  }

  /** Disposes of these before anything else starts, along with all that is outdated by then. */
  addOutdated(declarations: DeclarationRecord[]): void {
    this.#outdated = this.#outdated.concat(declarations);
    queueMicrotask(this.wait);
  }

  async #disposeOutdated(): Promise<void> {
    for (const report of await this.dispose(this.#outdated.splice(0))) console.error(report);
  }

  /** Disposals that are called in one synchronous run go in turn. */
  #queueForCaller(): JobQueue {
    // The disposal ahead may be waiting for this very handler.
    if (running.isHandler) return new JobQueue();
    const run = currentRun();
    run.disposals ??= new JobQueue();
    return run.disposals;
  }

  *#end(declarations: DeclarationRecord[], finish: () => void): Steps<AttributeError[]> {
    const byLifeCycle = groupBy(
      declarations,
      ({ scope }) => (scope as OpenScope | undefined)?.lifeCycle ?? this.#program,
    );
    const catchUps = yield* runCatchUps(declarations, byLifeCycle);
    const errors: AttributeError[] = [];
    // What is in a scope may depend on what the program has, and not the other way round.
    const ofProgram = byLifeCycle.get(this.#program) ?? [];
    byLifeCycle.delete(this.#program);
    for (const [lifeCycle, own] of [...byLifeCycle].reverse())
      errors.push(...(yield* lifeCycle.end(own)));
    errors.push(...(yield* this.#program.end(ofProgram)));
    this.#forget(declarations);
    finish();
    const reports = catchUps.flatMap((batch) => batch.report() ?? []);
    return errors.length ? [...reports, phaseFailed('end', errors)] : reports;
  }
}
