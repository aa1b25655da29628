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
 * it. An entry in a WeakMap would cost more than all the rest of `new`, mostly in garbage collection.
 */
export function createPrivateTable<Value>(): PrivateTable<Value> {
  return class Entry extends ExistingObject {
    #value: Value | undefined;

    static get(key: object): Value | undefined {
      return #value in key ? key.#value : undefined;
    }

    static set(key: object, value: Value): void {
      const entry = #value in key ? key : new Entry(key);
      entry.#value = value;
    }
  };
}
