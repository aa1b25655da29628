// A wrapped Date is not a Proxy (see dates.ts), so no trap sees a property being added or deleted.
// Such a change is detected afterwards, and replayed through the traps. From then on the wrapped
// Date has an accessor for that property, so the traps see each read and write at once.

import { warn } from '../../core/errors.js';
import type { Key } from '../../core/types/model.js';
import { dateChangeFailed } from '../messages.js';
import type { Tie } from './ties.js';

/** The part of `ObjectProxy` that a wrapped Date uses. */
export interface DateWrap extends Tie {
  get(shadow: object, key: Key, receiver: unknown): unknown;
  asProxy(): object;
}

type Descriptors = Map<Key, PropertyDescriptor | undefined>;

/** The wrapped Dates that the running code has used. A microtask syncs them. */
const pendingSync = /* @__PURE__ */ new Set<DateProperties>();

function syncPending(): void {
  for (const properties of pendingSync) {
    pendingSync.delete(properties);
    properties.sync();
  }
}

/** A Date's own keys, without the forwarding methods that every wrapped Date has. */
function addedKeys(date: object): Key[] {
  return Reflect.ownKeys(date).filter((key) => !Object.hasOwn(Date.prototype, key));
}

function isSame(a: PropertyDescriptor | undefined, b: PropertyDescriptor | undefined): boolean {
  return !a === !b && a?.get === b?.get && Object.is(a?.value, b?.value);
}

function replayChange(proxy: object, key: Key, descriptor: PropertyDescriptor | undefined): void {
  if (!descriptor) delete (proxy as Record<Key, unknown>)[key];
  else if (descriptor.writable && descriptor.enumerable && descriptor.configurable) {
    Object.assign(proxy, { [key]: descriptor.value });
  } else Object.defineProperty(proxy, key, descriptor);
}

/** Keeps the properties of a wrapped Date and of its original in sync. */
export class DateProperties {
  readonly #date: Date;
  readonly #real: Date;
  readonly #wrap: DateWrap;
  /** The wrapped Date's properties at the last sync. */
  #snapshot: Descriptors | undefined;

  constructor(date: Date, real: Date, wrap: DateWrap) {
    this.#date = date;
    this.#real = real;
    this.#wrap = wrap;
  }

  /**
   * Schedules a sync: code that has just got the Date or called a method may go on to add a
   * property. Listing all keys is slow, so that is done once, in a microtask. A Date that is known
   * to have properties is also synced at once.
   */
  noteUse(): void {
    if (!pendingSync.size) Promise.resolve().then(syncPending);
    pendingSync.add(this);
    const hasSome =
      this.#snapshot?.size || Object.keys(this.#date).length || Object.keys(this.#real).length;
    if (hasSome) this.sync();
  }

  sync(): void {
    const [before, now] = [this.#snapshot, this.#takeSnapshot()];
    // Set before the traps run: a trap that uses the Date would otherwise find the same changes
    // again.
    this.#snapshot = now;
    for (const key of new Set([...(before?.keys() ?? []), ...now.keys()])) {
      if (isSame(before?.get(key), now.get(key))) continue;
      try {
        replayChange(this.#wrap.asProxy(), key, now.get(key));
      } catch (cause) {
        // The code that made the change is no longer running, so it cannot catch the error.
        warn(dateChangeFailed(this.#wrap.source.declaration, key, cause));
      }
    }
    if (now.size || addedKeys(this.#real).length) this.#installAccessors();
  }

  #takeSnapshot(): Descriptors {
    const date = this.#date;
    return new Map(addedKeys(date).map((key) => [key, Object.getOwnPropertyDescriptor(date, key)]));
  }

  #installAccessors(): void {
    const date = this.#date;
    const real = this.#real;
    const wrap = this.#wrap;
    for (const key of addedKeys(date)) {
      if (!Object.hasOwn(real, key)) Reflect.deleteProperty(date, key);
    }
    for (const key of addedKeys(real)) {
      Reflect.defineProperty(date, key, {
        get: () => Reflect.get(wrap.asProxy(), key),
        set: (value) => void Object.assign(wrap.asProxy(), { [key]: value }),
        enumerable: Object.getOwnPropertyDescriptor(real, key)?.enumerable,
        configurable: true,
      });
    }
    this.#snapshot = this.#takeSnapshot();
  }
}
