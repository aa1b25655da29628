// A proxy may not misreport a frozen property of its target, yet a deep wrap has to return a proxy
// for that property's value. So `new Proxy` gets an empty object, the shadow, instead of the real
// target. The shadow gets only the properties that the proxy has reported.

import { INSPECT } from '../../core/registry/package.js';
import { unwrap } from '../../core/registry/values.js';

// Node prints a proxy's target, without asking the traps.
function printReal(this: object): object {
  return unwrap(this);
}

/** The classes are made in a function, because a bundler never drops one that has a computed key. */
function defineShadows(): Record<'ObjectShadow' | 'ArrayShadow', new () => object> {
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
  return { ObjectShadow, ArrayShadow };
}

const shadows = /* @__PURE__ */ defineShadows();

export function createShadow(target: object): object {
  return Array.isArray(target) ? new shadows.ArrayShadow() : new shadows.ObjectShadow();
}

/**
 * Whether a property is neither configurable nor writable, so that its descriptor cannot change.
 */
export function isLocked(descriptor: PropertyDescriptor | undefined): boolean {
  return descriptor?.configurable === false && !descriptor.writable;
}

/**
 * Updates the shadow for a descriptor that is about to be reported, if the engine will compare
 * them.
 */
export function copyToShadow(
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
export function sealShadow(shadow: object, target: object): void {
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
export function pruneShadow(shadow: object, keys: ArrayLike<PropertyKey>): void {
  if (Object.isExtensible(shadow)) return;
  const remaining = new Set(Array.from(keys));
  for (const key of Reflect.ownKeys(shadow)) {
    if (!remaining.has(key)) Reflect.deleteProperty(shadow, key);
  }
}
