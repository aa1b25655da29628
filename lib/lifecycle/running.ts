// Tracks the code that is running synchronously right now, which decides the scope of a new declaration.

import { shared } from '../core/global-state.js';
import type { ScopeRecord } from '../core/registry/records.js';
import type { JobQueue } from './job-queue.js';

/** A call on the stack that decides the scope: a `check`, `init` or `end` handler, or a scope's `build`. */
export interface Frame {
  readonly scope: ScopeRecord | undefined;
  /** True for a handler, and for a frame inside one. */
  readonly isHandler: boolean | undefined;
  readonly outer: Frame | undefined;
}

interface Running {
  /** The innermost frame. A handler's frame ends when the handler returns or reaches an `await`. */
  frame?: Frame | undefined;
  /** State that lasts for the current synchronous run of code. */
  run?: { disposals?: JobQueue } | undefined;
}

export const running: Running = shared('running', () => ({}));

/** Calls `work` so that what it declares belongs to this scope, or to none. */
export function callInScope(scope: ScopeRecord | undefined, work: () => void): void {
  const outer = running.frame;
  running.frame = { scope, isHandler: outer?.isHandler, outer };
  try {
    work();
  } finally {
    running.frame = outer;
  }
}

/**
 * Makes the state for `running.run`, which ends at a microtask that this call queues. So call this
 * before any code that may queue microtasks of its own.
 */
export function beginRun(): NonNullable<Running['run']> {
  Promise.resolve().then(() => {
    running.run = undefined;
  });
  return {};
}
