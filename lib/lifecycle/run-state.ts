import type { Batch } from './batch.js';
import { LeakDetector } from './leak-detector.js';

/** A dispatcher's state for one run, from start-up to `end`. `reset` replaces it with a new one. */
export class RunState {
  /**
   * - `early`: start-up has not begun, or has failed.
   * - `starting`: its handlers are running.
   * - `checked`: `check` has passed, and `init` is to come.
   * - `running`: `init` has passed.
   */
  stage: 'early' | 'starting' | 'checked' | 'running' = 'early';
  declare readonly startUp: Batch;
  /** Late batches that have failed, and resume at an `init()` once their failures are fixed. */
  readonly suspended = new Set<Batch>();
  readonly leakDetector = new LeakDetector();
  /** True once start-up's `check` has passed. Unlike `stage`, this is not undone if `init` fails. */
  declare hasPassedCheck?: boolean;
  /** Resolves when start-up's `check` is over, passed or not. Callers share it, as workerd needs. */
  declare checkOver?: Promise<void>;
  /** True if shutdown has kept late declarations from starting, although a call may have waited for them. */
  declare hasSkippedLate?: boolean;
  declare hasWarnedOfEnd?: boolean;
  /** True if `reset` began this run. Such a program may exit without starting again, and gets no warning. */
  declare followsReset?: boolean;

  constructor(startUp: Batch) {
    this.startUp = startUp;
    startUp.isStartUp = true;
  }

  /** Removes and returns the set-aside batches whose failures have all been fixed. */
  takeResumable(): Batch[] {
    return [...this.suspended].filter((batch) => {
      batch.dropFixedFailures();
      batch.isSuspended = batch.failures.size > 0;
      return !batch.isSuspended && this.suspended.delete(batch);
    });
  }
}
