import { type AnyFunction, unwrap } from 'attribute-handlers';
import { isObject } from '../../lib/core/utils/guards.js';
import { keep, NEVER } from './keep.js';
import { RecentCache } from './recent-cache.js';

interface MemoSettings {
  max?: number | undefined;
  ttl?: number | undefined;
  key?: AnyFunction | undefined;
}

/** A request to forget: for which owners, and which call if not all. */
interface Clearing {
  isFor(owner: object): boolean;
  args: readonly unknown[] | undefined;
}

/** The results for one `this`. */
interface Results {
  cache: RecentCache;
  /** The memo's `#cleared` when these results last caught up with its clearings. */
  cleared: number;
}

/** A call that has not returned yet. */
interface Running {
  self: unknown;
  key: unknown[];
  isWanted: boolean;
}

/** Stands for a `this` that is no object. */
const NOBODY = {};

/** Results that have missed more clearings than this are dropped whole. */
const MOST_CLEARINGS = 1000;

function asObject(self: unknown): object {
  return isObject(self) ? self : NOBODY;
}

function isSameKey(a: readonly unknown[], b: readonly unknown[]): boolean {
  // `includes` compares as a Map does.
  return a.length === b.length && a.every((item, position) => [b[position]].includes(item));
}

/** The results of one memoized function. Their owner is the real object behind `this`. */
export class Memo {
  #byOwner = new WeakMap<object, Results>();
  /** By owner, and then by the proxy of it that was `this`. */
  #byView = new WeakMap<object, WeakMap<object, Results>>();
  /** Owners are held weakly and cannot be listed, so each catches up with these at its next call. */
  readonly #clearings: Clearing[] = [];
  /** How many clearings there have been, with those that `#clearings` no longer has. */
  #cleared = 0;
  readonly #running: Running[] = [];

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
    if (results?.cleared !== this.#cleared) results = this.#resultsFor(self);
    const key = this.#keyFor(self, args);
    const known = results.cache.get(key);
    if (known && (this.#ttl === NEVER || Date.now() < known.expiresAt)) return known.result;

    const call = { self, key, isWanted: true };
    this.#running.push(call);
    try {
      const result = code.apply(self, args);
      return call.isWanted ? keep(results.cache, key, result, this.#ttl) : result;
    } finally {
      this.#running.pop();
    }
  }

  /** Forgets for one `this`, and for every proxy of the same object. */
  clearOwner(self: unknown, args: Clearing['args']): void {
    const view = asObject(self);
    const owner = unwrap(view);
    const ofOwner = this.#byOwner.get(owner);
    const ofView = this.#byView.get(owner)?.get(view);
    if (ofOwner) this.#forget(ofOwner, unwrap(self), args);
    if (ofView) this.#forget(ofView, self, args);
    // The results for its other proxies cannot be listed, so they go whole.
    this.#byView.delete(owner);
    if (ofView) this.#tableFor(owner, view).set(view, ofView);
    this.#abandon({ isFor: (each) => each === owner, args });
  }

  /** Forgets for the owners that pass the test or, without one, for all. */
  clearMany(args: Clearing['args'], isFor?: Clearing['isFor']): void {
    const clearing = { isFor: isFor ?? (() => true), args };
    if (args || isFor) {
      this.#cleared++;
      if (this.#clearings.push(clearing) > MOST_CLEARINGS) this.#clearings.shift();
    } else {
      this.#byOwner = new WeakMap();
      this.#byView = new WeakMap();
      this.#clearings.length = 0;
    }
    this.#abandon(clearing);
  }

  #keyFor(self: unknown, args: readonly unknown[]): unknown[] {
    return this.#keyOf ? [this.#keyOf.apply(self, args as unknown[])] : (args as unknown[]);
  }

  #tableFor(owner: object, view: object): WeakMap<object, Results> {
    if (view === owner) return this.#byOwner;
    const known = this.#byView.get(owner);
    if (known) return known;
    const views = new WeakMap<object, Results>();
    this.#byView.set(owner, views);
    return views;
  }

  #resultsFor(self: unknown): Results {
    const view = asObject(self);
    const owner = unwrap(view);
    const table = this.#tableFor(owner, view);
    const known = table.get(view);
    if (known && this.#catchUp(known, owner, self)) return known;
    const results = { cache: new RecentCache(this.#max), cleared: this.#cleared };
    table.set(view, results);
    return results;
  }

  /** Whether the results can still be used. */
  #catchUp(results: Results, owner: object, self: unknown): boolean {
    const missed = this.#cleared - results.cleared;
    if (!missed) return true;
    if (missed > this.#clearings.length) return false;
    results.cleared = this.#cleared;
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
  #abandon({ isFor, args }: Clearing): void {
    for (const call of this.#running.filter(({ self }) => isFor(unwrap(asObject(self))))) {
      if (!args || isSameKey(call.key, this.#keyFor(call.self, args))) call.isWanted = false;
    }
  }
}
