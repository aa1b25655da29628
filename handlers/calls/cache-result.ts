import { isNonFunctionObject, isThenable } from '../../lib/core/utils/guards.js';
import type { RecentCache } from './recent-cache.js';
import { shareThenable } from './shared-result.js';

/** As a `ttl` or an `expiresAt`: the result does not expire. */
export const NEVER = Infinity;

/** An iterator is not cached: it can be read only once, so a second caller would find it empty. */
function isIterator(value: unknown): boolean {
  const isIterable =
    isNonFunctionObject(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
  return isIterable && typeof (value as Partial<Iterator<unknown>>).next === 'function';
}

/** Caches a call's result, unless it is an iterator. Returns the value for the caller. */
export function cacheResult(
  cache: RecentCache,
  key: unknown[],
  result: unknown,
  ttl: number,
): unknown {
  if (isIterator(result)) return result;
  const entry = cache.set(key, result);
  entry.expiresAt = ttl === NEVER ? NEVER : Date.now() + ttl;
  if (!isThenable(result)) return result;

  // A promise's `ttl` starts when it resolves. By then the entry may hold a later call's result, so
  // each callback checks. `onStart` may run before `shareThenable` returns, hence two assignments.
  let cached = result;
  cached = shareThenable(result, {
    onStart() {
      if (entry.result === cached) entry.expiresAt = NEVER;
    },
    onValue(value) {
      if (entry.result !== cached) return;
      if (isIterator(value)) cache.delete(entry);
      entry.expiresAt = Date.now() + ttl;
    },
    onRejection() {
      if (entry.result === cached) cache.delete(entry);
    },
  });
  entry.result = cached;
  return cached;
}
