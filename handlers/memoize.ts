import { type AnyFunction, wrap } from 'attribute-handlers';
import { z } from 'zod';
import { ownerOf } from './calls/owner.js';
import { RecentCache } from './calls/recent-cache.js';
import { functionArgument } from './schemas/arguments.js';

interface Entry {
  result: unknown;
  expiresAt: number;
}

const options = z.strictObject({
  max: z.int().positive().optional(),
  ttl: z.number().positive().optional(),
  key: functionArgument<AnyFunction>().optional(),
});

/**
 * Keeps a function's results, for each instance apart. Calls in flight share their promise.
 *
 * @example
 * let calls = 0;
 * const square = Memoize({ max: 100 })((n: number) => ++calls && n * n);
 * console.log(square(3), square(3), calls); // 9 9 1
 */
export const Memoize = wrap(
  { name: 'Memoize', types: ['CODE'], data: z.tuple([options.optional()]) },
  ({ data }) => {
    const { max = 1000, ttl = Number.POSITIVE_INFINITY, key: keyOf } = data[0] ?? {};
    const caches = new WeakMap<object, RecentCache<Entry>>();

    function cacheOf(owner: object): RecentCache<Entry> {
      if (!caches.has(owner)) caches.set(owner, new RecentCache(max));
      return caches.get(owner) as RecentCache<Entry>;
    }

    function entryFor(result: unknown, forget: () => void): Entry {
      if (!(result instanceof Promise)) return { result, expiresAt: Date.now() + ttl };
      // A promise's time starts when it has its value.
      const entry: Entry = { result, expiresAt: Number.POSITIVE_INFINITY };
      entry.result = result.then(
        (value) => {
          entry.expiresAt = Date.now() + ttl;
          return value;
        },
        (error) => {
          forget();
          throw error;
        },
      );
      return entry;
    }

    return {
      apply(target, self, args) {
        const cache = cacheOf(ownerOf(self, target));
        const key = keyOf ? [keyOf.apply(self, args)] : args;
        const known = cache.get(key);
        if (known && Date.now() < known.expiresAt) return known.result;
        const entry = entryFor(Reflect.apply(target, self, args), () => cache.delete(key, entry));
        cache.set(key, entry);
        return entry.result;
      },
    };
  },
);
