// A proxy may not misreport a frozen property of its target, yet a deep wrap has to hand out a proxy
// in its place. So the engine is given an empty object as the target, the shadow, which gets only
// the properties that have been reported.

import { INSPECT } from '../../core/registry/package.js';
import { unwrap } from '../../core/registry/values.js';
import type { Key } from '../../core/types/model.js';

// Node prints a proxy's target, without asking the traps.
function printReal(this: object): object {
  return unwrap(this);
}

class ObjectShadow {
  get [INSPECT](): () => object {
    return printReal;
  }
}

class ArrayShadow extends Array {
  get [INSPECT](): () => object {
    return printReal;
  }
}

export function createShadow(target: object): object {
  return Array.isArray(target) ? new ArrayShadow() : new ObjectShadow();
}

export function isLocked(descriptor: PropertyDescriptor | undefined): boolean {
  return descriptor?.configurable === false && !descriptor.writable;
}

/** Makes the shadow agree with a descriptor that is about to be reported, where the engine checks. */
export function mirror(
  shadow: object,
  key: PropertyKey,
  descriptor: PropertyDescriptor | undefined,
): void {
  if (!descriptor) Reflect.deleteProperty(shadow, key);
  else if (!descriptor.configurable || !Object.isExtensible(shadow)) {
    Reflect.defineProperty(shadow, key, descriptor);
  }
}

/** Once a proxy says that it is not extensible, its keys and prototype must be the shadow's. */
export function seal(shadow: object, target: object): void {
  if (!Object.isExtensible(shadow)) return;
  const real = unwrap(target);
  for (const key of Reflect.ownKeys(real)) {
    if (Object.hasOwn(shadow, key)) continue;
    const descriptor = Reflect.getOwnPropertyDescriptor(real, key);
    Reflect.defineProperty(shadow, key, { ...descriptor, configurable: true });
  }
  Object.setPrototypeOf(shadow, Object.getPrototypeOf(real));
  Object.preventExtensions(shadow);
}

/** Drops the keys that the real object has lost since the shadow was sealed. */
export function prune(shadow: object, keys: ArrayLike<PropertyKey>): void {
  if (Object.isExtensible(shadow)) return;
  const remaining = new Set(Array.from(keys));
  for (const key of Reflect.ownKeys(shadow)) {
    if (!remaining.has(key)) Reflect.deleteProperty(shadow, key);
  }
}

type Inner = Required<Omit<ProxyHandler<object>, 'apply' | 'construct'>>;

interface Handler {
  inner: Inner;
}

let rareTraps: object | undefined;

function forwardingTraps(): object {
  const forwarders = Object.getOwnPropertyNames(Reflect).map((trap) => [
    trap,
    function (this: Handler, ...args: unknown[]): unknown {
      return Reflect.get(this.inner, trap).apply(this.inner, args);
    },
  ]);
  return Object.fromEntries(forwarders);
}

function get(this: Handler, shadow: object, key: Key, receiver: unknown): unknown {
  return this.inner.get(shadow, key, receiver);
}

function set(this: Handler, shadow: object, key: Key, value: unknown, receiver: unknown): boolean {
  return this.inner.set(shadow, key, value, receiver);
}

/**
 * The handler that the engine is given. It looks a trap up anew at every operation, and finds
 * an own property of a small object much sooner than a method of a large one.
 */
export function fastHandlerFor(inner: Inner): ProxyHandler<object> {
  rareTraps ??= forwardingTraps();
  const handler = Object.create(rareTraps);
  handler.get = get;
  handler.set = set;
  handler.inner = inner;
  return handler;
}
