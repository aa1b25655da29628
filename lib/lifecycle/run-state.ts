import type { Batch } from './batch.js';
import { LeakDetector } from './leak-detector.js';

/** What a dispatcher knows of one round, from start-up to `end`. `reset` begins another. */
export class RunState {
  /**
   * - `early`: start-up has not begun, or has failed.
   * - `starting`: its handlers are running.
   * - `checked`: `check` has passed, and `init` is to come.
   * - `running`: `init` has passed.
   */
  stage: 'early' | 'starting' | 'checked' | 'running' = 'early';
  readonly startUp: Batch;
  /** Late batches that have failed, and go on at an `init()` once their failures are mended. */
  readonly setAside = new Set<Batch>();
  readonly crowds = new LeakDetector();
  /** Unlike the stage, this stays if `init` fails. */
  declare hasPassedCheck?: boolean;
  /** Are called when start-up's `check` is over. */
  readonly checkWaiters: (() => void)[] = [];
  /** Shutdown has kept late declarations from starting, although a call may have waited for them. */
  declare hasSkippedLate?: boolean;
  declare hasWarnedOfEnd?: boolean;
  declare followsReset?: boolean;

  constructor(startUp: Batch) {
    this.startUp = startUp;
    startUp.isStartUp = true;
  }

  takeMended(): Batch[] {
    return [...this.setAside].filter((batch) => {
      batch.forgetMended();
      batch.isSetAside = batch.failures.size > 0;
      return !batch.isSetAside && this.setAside.delete(batch);
    });
  }
}
