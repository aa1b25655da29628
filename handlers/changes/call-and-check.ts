import { unwrap } from 'attribute-handlers';
import { isPromise } from '../../lib/core/utils/guards.js';

/**
 * Makes a call whose writes no trap sees. `check` runs when the call returns or throws, and again
 * when its promise settles. The first error from `check` replaces the call's outcome. `finish` runs
 * last.
 */
export function callAndCheck(call: () => unknown, check: () => void, finish?: () => void): unknown {
  const errors: unknown[] = [];
  const runCheck = (): void => {
    try {
      check();
    } catch (error) {
      errors.push(error);
    }
  };
  const conclude = (): void => {
    runCheck();
    finish?.();
    if (errors.length) throw errors[0];
  };
  let promise: Promise<unknown> | undefined;
  try {
    const result = call();
    if (!isPromise(unwrap(result))) return result;
    promise = result as Promise<unknown>;
  } finally {
    if (!promise) conclude();
  }
  runCheck();
  return promise.finally(conclude);
}
