// Tracks the code that is running synchronously right now, which decides the scope of a new declaration.

import { shared } from '../core/global-state.js';
import type { ScopeRecord } from '../core/registry/records.js';
import type { JobQueue } from './job-queue.js';

interface Running {
  /** The scope whose `build` function or handler is running. */
  scope: ScopeRecord | undefined;
  /** True inside a `check`, `init` or `end` handler, until it returns or reaches an `await`. */
  isHandler: boolean;
  /** State that lasts for the current synchronous run of code. */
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
  const outerScope = running.scope;
  const wasHandler = running.isHandler;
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

/**
 * The current synchronous run, which ends at a microtask that the first call queues. So call this
 * before any code that may queue microtasks of its own.
 */
export function currentRun(): NonNullable<Running['run']> {
  if (!running.run) Promise.resolve().then(endRun);
  running.run ??= {};
  return running.run;
}
