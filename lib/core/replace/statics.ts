// A stand-in and the class as written must have one set of statics between them.

import { unwrap } from '../registry/values.js';
import type { AnyFunction, Key } from '../types/model.js';
import { inheritFunction } from './inherit.js';
import { methodsOf, usesThisPrivate } from './self-references.js';

/** Traps that keep every static but `prototype` on `maker`. The engine checks them against the shell. */
export function staticTraps(delegate: AnyFunction): ProxyHandler<AnyFunction> {
  function syncDescriptor(target: AnyFunction, key: Key): PropertyDescriptor | undefined {
    if (key === 'prototype') return Object.getOwnPropertyDescriptor(target, key);
    const descriptor = Object.getOwnPropertyDescriptor(delegate, key);
    if (descriptor) Reflect.defineProperty(target, key, descriptor);
    else Reflect.deleteProperty(target, key);
    return descriptor;
  }
  function isExtensible(target: AnyFunction): boolean {
    if (Object.isExtensible(delegate)) return true;
    for (const key of [...Reflect.ownKeys(target), ...Reflect.ownKeys(delegate)])
      syncDescriptor(target, key);
    return !Object.preventExtensions(target);
  }
  return {
    set: (_target, key, value, receiver) => Reflect.set(delegate, key, value, receiver),
    has: (_target, key) => key in delegate,
    ownKeys: () => Reflect.ownKeys(delegate),
    getOwnPropertyDescriptor: syncDescriptor,
    defineProperty: (target, key, descriptor) =>
      Reflect.defineProperty(delegate, key, descriptor) && !!syncDescriptor(target, key),
    deleteProperty: (target, key) =>
      Reflect.deleteProperty(delegate, key) && !syncDescriptor(target, key),
    setPrototypeOf: (_target, parent) => Reflect.setPrototypeOf(delegate, parent),
    isExtensible,
    preventExtensions: (target) => Reflect.preventExtensions(delegate) && !isExtensible(target),
  };
}

export function canForwardStatics(written: AnyFunction): boolean {
  const isFixed = (key: Key): boolean =>
    key !== 'prototype' && !Object.getOwnPropertyDescriptor(written, key)?.configurable;
  return Object.isExtensible(written) && !Reflect.ownKeys(written).some(isFixed);
}

/** Has the class as written read and write the stand-in's statics: a decorator below ours may have kept that class. */
export function forwardStatics(written: AnyFunction, wrapperClass: AnyFunction): void {
  for (const key of Reflect.ownKeys(wrapperClass)) {
    const own = (): PropertyDescriptor | undefined =>
      Object.getOwnPropertyDescriptor(wrapperClass, key);
    const { enumerable, get, set } = own() as PropertyDescriptor;
    if (key === 'prototype' || get || set) continue;
    // Not by assignment: once the stand-in has deleted one, it inherits this very accessor.
    Reflect.defineProperty(written, key, {
      get: () => own()?.value,
      set(value) {
        const holder = this === written ? wrapperClass : this;
        const fresh = { writable: true, enumerable: true, configurable: true };
        Reflect.defineProperty(
          holder,
          key,
          Object.hasOwn(holder, key) ? { value } : { ...fresh, value },
        );
      },
      configurable: true,
      enumerable,
    });
  }
}

/**
 * Static `#private` members stay on the class as written. So a static method that uses them on `this`
 * runs against that class, and the methods that it calls run against the stand-in again.
 */
export function redirectThis(written: AnyFunction, wrapperClass: AnyFunction): void {
  const methods = methodsOf(written);
  if (!methods.some(usesThisPrivate)) return;
  for (const key of Reflect.ownKeys(written)) {
    for (const [part, method] of Object.entries(
      Object.getOwnPropertyDescriptor(written, key) ?? {},
    )) {
      if (!methods.includes(method)) continue;
      const self = usesThisPrivate(method) ? written : wrapperClass;
      const redirected = function (this: unknown, ...args: unknown[]): unknown {
        const result = method.apply(unwrap(this) === written ? self : this, args);
        // As from a method that returns `this`.
        return result === written ? this : result;
      };
      Reflect.deleteProperty(redirected, 'name');
      Reflect.defineProperty(written, key, { [part]: inheritFunction(method, redirected) });
    }
  }
}
