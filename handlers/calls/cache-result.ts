import { isData, isThenable } from '../../lib/core/utils/guards.js';
import type { RecentCache } from './recent-cache.js';
import { shareThenable } from './shared-result.js';

export const NEVER = Number.POSITIVE_INFINITY;

/** It can be read only once, so a second caller would find it empty. */
function isIterator(value: unknown): boolean {
  const isIterable = isData(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
  return isIterable && typeof (value as Partial<Iterator<unknown>>).next === 'function';
}

/** Puts a call's result in the cache, if it is fit for that, and gives what the caller is to get. */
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

  // A promise's `ttl` starts when it has its value. By then the entry may hold the result of a later
  // call, so each step checks. `onStart` may run before `shared` returns, hence the two assignments.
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
