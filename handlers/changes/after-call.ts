import { unwrap } from 'attribute-handlers';
import { isPromise } from '../../lib/core/utils/guards.js';

/**
 * Makes a call whose writes no trap sees. `audit` runs when it returns, and again when its promise
 * settles. What that throws takes the place of the call's own result. `finish` runs last.
 */
export function audited(call: () => unknown, audit: () => void, finish?: () => void): unknown {
  const faults: unknown[] = [];
  const look = (): void => {
    try {
      audit();
    } catch (fault) {
      faults.push(fault);
    }
  };
  const conclude = (): void => {
    look();
    finish?.();
    if (faults.length) throw faults[0];
  };
  let promise: Promise<unknown> | undefined;
  try {
    const result = call();
    if (!isPromise(unwrap(result))) return result;
    promise = result as Promise<unknown>;
  } finally {
    if (!promise) conclude();
  }
  look();
  return promise.finally(conclude);
}
