import { type AnyFunction, unwrap, wrap } from 'attribute-handlers';
import { RecentCache } from './calls/recent-cache.js';
import { shared } from './calls/shared-result.js';
import { isThenable } from './calls/thenable.js';
import { isData } from './changes/kinds.js';
import { onGenerator } from './messages.js';
import { callback, count, mayTake, objectOf, positive } from './schemas/rules.js';

const settings = /* @__PURE__ */ objectOf<{
  max?: number | undefined;
  ttl?: number | undefined;
  key?: AnyFunction | undefined;
}>({ max: count, ttl: positive, key: callback });

const NEVER = Number.POSITIVE_INFINITY;

/** It can be read only once, so a second caller would find it empty. */
function isIterator(value: unknown): boolean {
  const isIterable = isData(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
  return isIterable && typeof (value as Partial<Iterator<unknown>>).next === 'function';
}

function keep(cache: RecentCache, key: unknown[], result: unknown, ttl: number): unknown {
  if (isIterator(result)) return result;
  const entry = cache.set(key, result);
  entry.expiresAt = ttl === NEVER ? NEVER : Date.now() + ttl;
  if (!isThenable(result)) return result;
  // A promise's time starts when it has its value. By then the entry may hold a later call's.
  entry.result = undefined;
  let kept: unknown;
  kept = shared(result, {
    onStart() {
      if (entry.result === kept) entry.expiresAt = NEVER;
    },
    onValue(value) {
      if (entry.result !== kept) return;
      if (isIterator(value)) cache.delete(entry);
      entry.expiresAt = Date.now() + ttl;
    },
    onRejection() {
      if (entry.result === kept) cache.delete(entry);
    },
  });
  entry.result = kept;
  return kept;
}

/**
 * Keeps a function's results, for each instance apart. Calls in flight share their promise.
 *
 * @example
 * let calls = 0;
 * const square = Memoize({ max: 100 })((n: number) => ++calls && n * n);
 * console.log(square(3), square(3), calls); // 9 9 1
 */
export const Memoize = /* @__PURE__ */ wrap(
  { name: 'Memoize', types: ['CODE'], data: /* @__PURE__ */ mayTake(settings) },
  (event) => {
    const { max = 1000, ttl = NEVER, key: keyOf } = event.data[0] ?? {};
    const code = event.referent;
    if (/GeneratorFunction$/.test(Reflect.get(unwrap(code), Symbol.toStringTag)))
      throw onGenerator(event);
    const unowned = new RecentCache(max);
    const caches = new WeakMap<object, RecentCache>();

    function cacheOf(self: unknown): RecentCache {
      if (!isData(self) && typeof self !== 'function') return unowned;
      let cache = caches.get(self);
      if (!cache) {
        cache = new RecentCache(max);
        caches.set(self, cache);
      }
      return cache;
    }

    // A function, because a call through a Proxy costs several times as much as the hit itself.
    return function (this: unknown, ...args: unknown[]): unknown {
      if (new.target) return Reflect.construct(code, args);
      const cache = cacheOf(this);
      const key = keyOf ? [keyOf.apply(this, args)] : args;
      const known = cache.get(key);
      if (known && (ttl === NEVER || Date.now() < known.expiresAt)) return known.result;
      return keep(cache, key, code.apply(this, args), ttl);
    };
  },
);
