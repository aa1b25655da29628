// The engine reads a Date's time from a slot that a Proxy lacks, so a proxy of one copies, compares
// and clones wrongly. A wrapped Date is therefore a real one, whose own methods lead to the original.

import { unwrap } from '../../registry/values.js';
import type { Key } from '../../types/model.js';
import type { Traits } from '../classes/traits.js';
import { traitsOf } from '../classes/traits.js';

type MethodReader = (key: Key) => unknown;

const readers = /* @__PURE__ */ new WeakMap<object, MethodReader>();
let ownMethods: PropertyDescriptorMap | undefined;

/** A subclass, or a Date with properties, has more to it than its time. */
export function isBareDate(real: object, { builtIn }: Traits): boolean {
  if (builtIn !== 'Date' || Reflect.ownKeys(real).length) return false;
  return !traitsOf(Object.getPrototypeOf(Object.getPrototypeOf(real))).builtIn;
}

/** Gives a wrapped Date the time that its original has now. */
export function refreshDate(date: object): void {
  if (readers.has(date)) Date.prototype.setTime.call(date, unwrap(date as Date).getTime());
}

function leadingTo(key: Key): PropertyDescriptor {
  function value(this: object, ...args: unknown[]): unknown {
    const method = readers.get(this)?.(key) ?? Reflect.get(Date.prototype, key);
    try {
      return method.apply(this, args);
    } finally {
      refreshDate(this);
    }
  }
  return { value };
}

export function dateInFrontOf(real: Date, read: MethodReader): Date {
  const keys = ownMethods
    ? []
    : Reflect.ownKeys(Date.prototype).filter((key) => key !== 'constructor');
  ownMethods ??= Object.fromEntries(keys.map((key) => [key, leadingTo(key)]));
  const date = Object.setPrototypeOf(new Date(real.getTime()), Object.getPrototypeOf(real));
  readers.set(date, read);
  // A property put on it would be seen by no trap, and never reach the original.
  return Object.preventExtensions(Object.defineProperties(date, ownMethods));
}
