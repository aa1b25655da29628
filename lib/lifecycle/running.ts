// What is running synchronously right now. It says who owns a new declaration.

import { shared } from '../core/global-state.js';
import type { ScopeRecord } from '../core/registry/records.js';
import type { JobQueue } from './job-queue.js';

interface Running {
  /** The scope whose `build` or handler it is. */
  scope: ScopeRecord | undefined;
  isHandler: boolean;
  /** Stands for the synchronous run of code that is under way. */
  run?: { disposals?: JobQueue } | undefined;
}

export const running: Running = shared('running', () => ({ scope: undefined, isHandler: false }));

/**
 * Calls `work` with `running` set to these values, and then restores the previous ones.
 * `self` becomes its `this`, so that a hot path can pass a method and needs no closure.
 */
export function callInScope<Result>(
  scope: ScopeRecord | undefined,
  isHandler: boolean,
  work: () => Result,
  self?: object,
): Result {
  const { scope: outerScope, isHandler: wasHandler } = running;
  running.scope = scope;
  running.isHandler = isHandler;
  try {
    return work.call(self);
  } finally {
    running.scope = outerScope;
    running.isHandler = wasHandler;
  }
}

function endRun(): void {
  running.run = undefined;
}

/** The run counts as over at a microtask, so ask before calling what may queue microtasks of its own. */
export function currentRun(): NonNullable<Running['run']> {
  if (!running.run) Promise.resolve().then(endRun);
  running.run ??= {};
  return running.run;
}
