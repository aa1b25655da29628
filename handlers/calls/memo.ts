// calls/ has the internals of `Memoize` (this file is its cache) and, in hooks.ts, those of
// `OnCheck`, `OnInit` and `OnEnd`. From the core it uses only the public API and lib/core/utils.

import { type AnyFunction, unwrap } from 'attribute-handlers';
import { isObject } from '../../lib/core/utils/guards.js';
import { cacheResult, NEVER } from './cache-result.js';
import { RecentCache } from './recent-cache.js';

interface MemoSettings {
  max?: number | undefined;
  ttl?: number | undefined;
  key?: AnyFunction | undefined;
}

/** A recorded `clearMany` call: the owners that it applies to, and the arguments to forget (or all). */
interface Clearing {
  isFor(owner: object): boolean;
  args: readonly unknown[] | undefined;
}

/** The results for one `this`. */
interface Results {
  cache: RecentCache;
  /** The memo's `#version` when its clearings were last applied to these results. */
  version: number;
}

/** A call that has not returned yet. */
interface RunningCall {
  self: unknown;
  key: unknown[];
  mayCache: boolean;
}

/** The owner for calls whose `this` is not an object. */
const NO_OWNER = {};

/** How many clearings are recorded. Results that have missed more are dropped entirely. */
const MAX_CLEARINGS = 1000;

function asObject(self: unknown): object {
  return isObject(self) ? self : NO_OWNER;
}

function isSameKey(a: readonly unknown[], b: readonly unknown[]): boolean {
  // `includes` compares as a Map does.
  return a.length === b.length && a.every((item, position) => [b[position]].includes(item));
}

/** The cached results of one memoized function, by owner: the call's `this`, with proxies unwrapped. */
export class Memo {
  #byOwner = new WeakMap<object, Results>();
  /** For calls whose `this` was a proxy: by owner, and then by that proxy. */
  #byProxy = new WeakMap<object, WeakMap<object, Results>>();
  /** Owners are held weakly and cannot be listed, so each applies these at its next call. */
  readonly #clearings: Clearing[] = [];
  /** Counts all recorded clearings, including those since dropped from `#clearings`. */
  #version = 0;
  readonly #running: RunningCall[] = [];

  readonly #max: number;
  readonly #ttl: number;
  readonly #keyOf: AnyFunction | undefined;

  constructor({ max = 1000, ttl = NEVER, key }: MemoSettings) {
    this.#max = max;
    this.#ttl = ttl;
    this.#keyOf = key;
  }

  call(code: AnyFunction, self: unknown, args: unknown[]): unknown {
    let results = this.#byOwner.get(asObject(self));
    if (results?.version !== this.#version) results = this.#resultsFor(self);
    const key = this.#keyFor(self, args);
    const known = results.cache.get(key);
    if (known && (this.#ttl === NEVER || Date.now() < known.expiresAt)) return known.result;

    const call = { self, key, mayCache: true };
    this.#running.push(call);
    try {
      const result = code.apply(self, args);
      return call.mayCache ? cacheResult(results.cache, key, result, this.#ttl) : result;
    } finally {
      this.#running.pop();
    }
  }

  /** Clears the results for one `this`, and for every proxy of the same object. */
  clearOwner(self: unknown, args: Clearing['args']): void {
    const thisObject = asObject(self);
    const owner = unwrap(thisObject);
    const ofOwner = this.#byOwner.get(owner);
    const ofProxy = this.#byProxy.get(owner)?.get(thisObject);
    if (ofOwner) this.#forget(ofOwner, unwrap(self), args);
    if (ofProxy) this.#forget(ofProxy, self, args);
    // The results for the owner's other proxies cannot be listed, so all of them are dropped.
    this.#byProxy.delete(owner);
    if (ofProxy) this.#tableFor(owner, thisObject).set(thisObject, ofProxy);
    this.#invalidateRunning({ isFor: (each) => each === owner, args });
  }

  /** Clears the results of the owners that `isFor` accepts or, without `isFor`, of all owners. */
  clearMany(args: Clearing['args'], isFor?: Clearing['isFor']): void {
    const clearing = { isFor: isFor ?? (() => true), args };
    if (args || isFor) {
      this.#version++;
      if (this.#clearings.push(clearing) > MAX_CLEARINGS) this.#clearings.shift();
    } else {
      this.#byOwner = new WeakMap();
      this.#byProxy = new WeakMap();
      this.#clearings.length = 0;
    }
    this.#invalidateRunning(clearing);
  }

  #keyFor(self: unknown, args: readonly unknown[]): unknown[] {
    return this.#keyOf ? [this.#keyOf.apply(self, args as unknown[])] : (args as unknown[]);
  }

  #tableFor(owner: object, thisObject: object): WeakMap<object, Results> {
    if (thisObject === owner) return this.#byOwner;
    const known = this.#byProxy.get(owner);
    if (known) return known;
    const byProxy = new WeakMap<object, Results>();
    this.#byProxy.set(owner, byProxy);
    return byProxy;
  }

  #resultsFor(self: unknown): Results {
    const thisObject = asObject(self);
    const owner = unwrap(thisObject);
    const table = this.#tableFor(owner, thisObject);
    const known = table.get(thisObject);
    if (known && this.#applyClearings(known, owner, self)) return known;
    const results = { cache: new RecentCache(this.#max), version: this.#version };
    table.set(thisObject, results);
    return results;
  }

  /** Applies the clearings that `results` has missed. Returns false if it must be dropped. */
  #applyClearings(results: Results, owner: object, self: unknown): boolean {
    const missed = this.#version - results.version;
    if (!missed) return true;
    if (missed > this.#clearings.length) return false;
    results.version = this.#version;
    try {
      for (const { isFor, args } of this.#clearings.slice(-missed)) {
        if (isFor(owner)) this.#forget(results, self, args);
      }
      return true;
    } catch {
      // The `key` option threw at the arguments of an earlier `Memoize.clear`. That is not this
      // caller's fault, so the results are dropped and the call goes on.
      return false;
    }
  }

  #forget(results: Results, self: unknown, args: Clearing['args']): void {
    if (args) {
      const entry = results.cache.get(this.#keyFor(self, args));
      if (entry) results.cache.delete(entry);
    } else {
      results.cache = new RecentCache(this.#max);
    }
  }

  /** A call that is running while its result is cleared must not store that result afterwards. */
  #invalidateRunning({ isFor, args }: Clearing): void {
    for (const call of this.#running.filter(({ self }) => isFor(unwrap(asObject(self))))) {
      if (!args || isSameKey(call.key, this.#keyFor(call.self, args))) call.mayCache = false;
    }
  }
}
