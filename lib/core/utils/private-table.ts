/** The part of a WeakMap that `createPrivateTable` imitates. */
export interface PrivateTable<Value> {
  get(key: object): Value | undefined;
  set(key: object, value: Value): void;
}

/** A constructor that returns an existing object makes its subclass put its fields on that object. */
export class ExistingObject {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is the purpose of this class
    return object;
  }
}

/**
 * A table that keeps each value in a `#private` field of its key, where no reflection or trap sees
 * it. A WeakMap costs far more to fill, and in a large one each look-up misses the processor's cache.
 * A value lives as long as its key, even if the table is dropped.
 */
export function createPrivateTable<Value>(): PrivateTable<Value> {
  /** For keys that the engine allows no new private field, such as `window`. */
  let others: WeakMap<object, Value> | undefined;

  class Entry extends ExistingObject {
    #value: Value | undefined;

    static get(key: object): Value | undefined {
      return #value in key ? key.#value : others?.get(key);
    }

    static set(key: object, value: Value): void {
      try {
        const entry = #value in key ? key : new Entry(key);
        entry.#value = value;
      } catch {
        others ??= new WeakMap();
        others.set(key, value);
      }
    }
  }
  // Babel's loose mode compiles a private field to a property, which the program would see.
  return Reflect.ownKeys(new Entry({})).length ? new WeakMap() : Entry;
}
