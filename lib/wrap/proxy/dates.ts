// The engine reads a Date's time from an internal slot that a Proxy lacks, so a proxied Date
// copies, compares and clones wrongly. A wrapped Date is therefore a real Date, with own methods
// that forward through the traps to the original.

import { unwrap } from '../../core/registry/values.js';
import type { Key } from '../../core/types/model.js';
import { type Traits, traitsOf } from '../classes/traits.js';
import { DateProperties, type DateWrap } from './date-properties.js';

interface WrappedDateState {
  wrap: DateWrap;
  /** `undefined` if the Date is not extensible, and so can gain no properties. */
  properties: DateProperties | undefined;
}

const wrappedDates = /* @__PURE__ */ new WeakMap<object, WrappedDateState>();
let ownMethods: PropertyDescriptorMap | undefined;

/** Whether a Date has no state but its time: it has no own properties and is not of a subclass. */
export function isPlainDate(real: object, { builtIn }: Traits): boolean {
  if (builtIn !== 'Date' || Reflect.ownKeys(real).length) return false;
  return !traitsOf(Object.getPrototypeOf(Object.getPrototypeOf(real))).builtIn;
}

/**
 * Copies the original's time to a wrapped Date, and syncs their properties. Ignores other objects.
 */
export function refreshDate(date: object): void {
  const state = wrappedDates.get(date);
  if (!state) return;
  Date.prototype.setTime.call(date, unwrap(date as Date).getTime());
  state.properties?.noteUse();
}

/** A real Proxy with the same traps as a wrapped Date. Any other object is returned as it is. */
export function proxyOfDate(date: object): object {
  return wrappedDates.get(date)?.wrap.asProxy() ?? date;
}

/** The descriptor of a wrapped Date's own method that forwards to the original Date. */
function forwardingDescriptor(key: Key): PropertyDescriptor {
  const isMutator = String(key).startsWith('set');
  const isOverridden = (date: object): boolean =>
    !isMutator && wrappedDates.has(date) && Object.hasOwn(unwrap(date), key);
  function method(this: object, ...args: unknown[]): unknown {
    // An override may call the method that it has replaced.
    const state = isOverridden(this) ? undefined : wrappedDates.get(this);
    const code = state?.wrap.get(this, key, this) ?? Reflect.get(Date.prototype, key);
    try {
      return code.apply(this, args);
    } finally {
      refreshDate(this);
    }
  }
  if (isMutator) return { value: method };
  // An accessor, so that one Date can be given a `toJSON` or a `toString` of its own.
  return {
    get(this: object): unknown {
      return isOverridden(this) ? Reflect.get(proxyOfDate(this), key) : method;
    },
    set(this: object, value: unknown): void {
      if (wrappedDates.has(this)) Object.assign(proxyOfDate(this), { [key]: value });
      else Object.defineProperty(this, key, { value, writable: true, configurable: true });
    },
  };
}

function describeOwnMethods(): PropertyDescriptorMap {
  const keys = Reflect.ownKeys(Date.prototype).filter((key) => key !== 'constructor');
  return Object.fromEntries(keys.map((key) => [key, forwardingDescriptor(key)]));
}

export function createWrappedDate(real: Date, wrap: DateWrap, isExtensible: boolean): Date {
  ownMethods ??= describeOwnMethods();
  const date = Object.setPrototypeOf(new Date(real.getTime()), Object.getPrototypeOf(real));
  Object.defineProperties(date, ownMethods);
  const properties = isExtensible ? new DateProperties(date, real, wrap) : undefined;
  wrappedDates.set(date, { wrap, properties });
  return isExtensible ? date : Object.preventExtensions(date);
}
