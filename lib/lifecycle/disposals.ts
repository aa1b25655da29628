import { phaseFailed } from '../core/error-reports.js';
import type { AttributeError } from '../core/errors.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { deliver, gather } from '../core/undelivered.js';
import { Batch, batchOf, type QueuedDeclaration } from './batch.js';
import { groupBy } from './enqueue.js';
import { JobQueue, type Steps } from './job-queue.js';
import type { LifeCycle, OpenScope, WaitForDisposals } from './life-cycle.js';
import { beginRun, running } from './running.js';

/**
 * Takes declarations out of their batches. The late ones still have to run their `check` and
 * `init`, so they move to new catch-up batches, which are returned.
 */
function moveToCatchUpBatches(declarations: QueuedDeclaration[]): Batch[] {
  const catchUps: Batch[] = [];
  for (const [origin, own] of groupBy(declarations, batchOf)) {
    if (!origin) continue;
    const catchUp = new Batch(origin.lifeCycle, undefined, origin);
    catchUp.goal = origin.goal ?? origin.lifeCycle.phase;
    catchUps.push(catchUp);
    // Out of turn, an `init` that joined start-up would run ahead of its dependencies. End-only
    // hooks are safe.
    const mayCatchUp = !origin.isStartUp || !own.some(({ handler }) => handler.phases.init);
    for (const declaration of own) {
      origin.remove(declaration);
      if (declaration.lateContext && mayCatchUp) catchUp.add(declaration);
    }
  }
  return catchUps;
}

/** Takes the late declarations through the phases that have passed. Returns the batches that it used. */
function* runCatchUps(
  declarations: DeclarationRecord[],
  byLifeCycle: Map<LifeCycle, DeclarationRecord[]>,
): Steps<Batch[]> {
  const catchUps = new Set<Batch>();
  // During any wait, another disposal of the same target may move the declarations to batches of its own.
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

/** A dispatcher's disposals. They run outside its job queue, and wait only for their own targets' handlers. */
export class Disposals {
  readonly #program: LifeCycle;
  readonly #forget: (declarations: DeclarationRecord[]) => void;
  /** The disposals that are under way. */
  readonly pending = new Set<Promise<void>>();
  #outdated: DeclarationRecord[] = [];

  constructor(program: LifeCycle, forget: (declarations: DeclarationRecord[]) => void) {
    this.#program = program;
    this.#forget = forget;
  }

  /**
   * Starts disposing of the outdated declarations, and waits for the disposals that are now under
   * way. Later disposals are not awaited, since that might never end.
   */
  readonly wait: WaitForDisposals = () => {
    if (this.#outdated.length) this.#disposeOutdated();
    return this.pending.size ? Promise.all(this.pending) : undefined;
  };

  /** Ends and forgets the declarations. Resolves to one error for each phase that failed. */
  dispose(declarations: DeclarationRecord[]): Promise<AttributeError[]> {
    let finish!: () => void;
    const done = new Promise<void>((resolve) => {
      finish = () => {
        this.pending.delete(done);
        resolve();
      };
    });
    this.pending.add(done);
    // Move them now, so that their old batches do not start them while this disposal is queued. The
    // result is not needed: `runCatchUps` finds each new batch through `declaration.batch`.
    moveToCatchUpBatches(declarations);
    return this.#queueForCaller().run(this.#end(declarations, finish));
  }

  /** Marks declarations as outdated. All such are disposed of together, before anything else starts. */
  addOutdated(declarations: DeclarationRecord[]): void {
    this.#outdated = this.#outdated.concat(declarations);
    queueMicrotask(this.wait);
  }

  async #disposeOutdated(): Promise<void> {
    for (const report of await this.dispose(this.#outdated.splice(0))) console.error(report);
  }

  /** Disposals that are called in one synchronous run share a queue, so that they run in order. */
  #queueForCaller(): JobQueue {
    // A handler gets its own queue, since an earlier disposal may be waiting for that handler.
    if (running.frame?.isHandler) return new JobQueue();
    running.run ??= beginRun();
    running.run.disposals ??= new JobQueue();
    return running.run.disposals;
  }

  *#end(declarations: DeclarationRecord[], finish: () => void): Steps<AttributeError[]> {
    const byLifeCycle = groupBy(
      declarations,
      ({ scope }) => (scope as OpenScope | undefined)?.lifeCycle ?? this.#program,
    );
    const catchUps = yield* runCatchUps(declarations, byLifeCycle);
    const errors: AttributeError[] = [];
    // Scopes end first: their objects may depend on the program's, but not the other way round.
    const ofProgram = byLifeCycle.get(this.#program) ?? [];
    byLifeCycle.delete(this.#program);
    for (const [lifeCycle, own] of [...byLifeCycle].reverse())
      gather(errors, yield* lifeCycle.end(own));
    gather(errors, yield* this.#program.end(ofProgram));
    this.#forget(declarations);
    finish();
    const reports = catchUps.flatMap((batch) => batch.report() ?? []);
    return errors.length ? [...reports, phaseFailed('end', deliver(errors))] : reports;
  }
}
