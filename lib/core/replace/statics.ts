// A stand-in and the class as written must have one set of statics between them.

import { unwrap } from '../registry/values.js';
import type { AnyFunction, Key } from '../types/model.js';
import { inheritFunction } from './inherit.js';
import { methodsOf, usesThisPrivate } from './self-references.js';

/** Traps that keep every static but `prototype` on `maker`. The engine checks them against the shell. */
export function staticTraps(maker: AnyFunction): ProxyHandler<AnyFunction> {
  function describe(shell: AnyFunction, key: Key): PropertyDescriptor | undefined {
    if (key === 'prototype') return Object.getOwnPropertyDescriptor(shell, key);
    const descriptor = Object.getOwnPropertyDescriptor(maker, key);
    if (descriptor) Reflect.defineProperty(shell, key, descriptor);
    else Reflect.deleteProperty(shell, key);
    return descriptor;
  }
  function isExtensible(shell: AnyFunction): boolean {
    if (Object.isExtensible(maker)) return true;
    for (const key of [...Reflect.ownKeys(shell), ...Reflect.ownKeys(maker)]) describe(shell, key);
    return !Object.preventExtensions(shell);
  }
  return {
    set: (_shell, key, value, receiver) => Reflect.set(maker, key, value, receiver),
    has: (_shell, key) => key in maker,
    ownKeys: () => Reflect.ownKeys(maker),
    getOwnPropertyDescriptor: describe,
    defineProperty: (shell, key, descriptor) =>
      Reflect.defineProperty(maker, key, descriptor) && !!describe(shell, key),
    deleteProperty: (shell, key) => Reflect.deleteProperty(maker, key) && !describe(shell, key),
    setPrototypeOf: (_shell, parent) => Reflect.setPrototypeOf(maker, parent),
    isExtensible,
    preventExtensions: (shell) => Reflect.preventExtensions(maker) && !isExtensible(shell),
  };
}

export function canForwardStatics(written: AnyFunction): boolean {
  const isFixed = (key: Key): boolean =>
    key !== 'prototype' && !Object.getOwnPropertyDescriptor(written, key)?.configurable;
  return Object.isExtensible(written) && !Reflect.ownKeys(written).some(isFixed);
}

/** Has the class as written read and write the stand-in's statics: a decorator below ours may have kept that class. */
export function forwardStatics(written: AnyFunction, standIn: AnyFunction): void {
  for (const key of Reflect.ownKeys(standIn)) {
    const own = (): PropertyDescriptor | undefined => Object.getOwnPropertyDescriptor(standIn, key);
    const { enumerable, get, set } = own() as PropertyDescriptor;
    if (key === 'prototype' || get || set) continue;
    // Not by assignment: once the stand-in has deleted one, it inherits this very accessor.
    Reflect.defineProperty(written, key, {
      get: () => own()?.value,
      set(value) {
        const holder = this === written ? standIn : this;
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
export function redirectThis(written: AnyFunction, standIn: AnyFunction): void {
  const methods = methodsOf(written);
  if (!methods.some(usesThisPrivate)) return;
  for (const key of Reflect.ownKeys(written)) {
    for (const [part, method] of Object.entries(
      Object.getOwnPropertyDescriptor(written, key) ?? {},
    )) {
      if (!methods.includes(method)) continue;
      const self = usesThisPrivate(method) ? written : standIn;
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
