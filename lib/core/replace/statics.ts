// Makes a wrapper class and the original class, `written`, share one set of static members.

import { recordTarget, unwrap } from '../registry/values.js';
import type { AnyFunction, Key } from '../types/model.js';
import { skipOriginalForAngular } from './frameworks.js';
import { inheritFunction } from './inherit.js';
import { methodsOf, usesThisPrivate } from './self-references.js';
import { strippedSourceOf } from './stripped-source.js';

/**
 * Proxy traps that keep every static except `prototype` on `delegate`. The engine checks their
 * results against the proxy's target, so descriptors are copied to the target too.
 */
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
    defineProperty(target, key, descriptor) {
      skipOriginalForAngular(delegate, key, descriptor);
      return Reflect.defineProperty(delegate, key, descriptor) && !!syncDescriptor(target, key);
    },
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

/**
 * Makes the original class read and write the wrapper class's statics, because a decorator below
 * ours may have kept a reference to the original.
 */
export function forwardStatics(written: AnyFunction, wrapperClass: AnyFunction): void {
  for (const key of Reflect.ownKeys(wrapperClass)) {
    const own = (): PropertyDescriptor | undefined =>
      Object.getOwnPropertyDescriptor(wrapperClass, key);
    const { enumerable, get, set } = own() as PropertyDescriptor;
    if (key === 'prototype' || get || set) continue;
    // The setter defines the property instead of assigning it: a wrapper class that has deleted the
    // static inherits this accessor, so an assignment would recurse.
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
 * Static `#private` members stay on the original class. So a static method that uses them on `this`
 * gets the original class as `this`, and the other methods that it calls get the wrapper class
 * again.
 */
export function redirectThis(written: AnyFunction, wrapperClass: AnyFunction): void {
  const methods = methodsOf(written);
  if (!methods.some(usesThisPrivate)) return;
  for (const key of Reflect.ownKeys(written)) {
    for (const [part, method] of Object.entries(
      Object.getOwnPropertyDescriptor(written, key) ?? {},
    )) {
      if (!methods.includes(method) || !/this|super/.test(strippedSourceOf(method))) continue;
      const needsWritten = usesThisPrivate(method);
      const redirected = function (this: unknown, ...args: unknown[]): unknown {
        // A wrapper class stays as it is, because it may be a later one than `wrapperClass`.
        const outer = this === written ? wrapperClass : this;
        const self = needsWritten && unwrap(this) === written ? written : outer;
        const result = method.apply(self, args);
        // A method that returns `this` must not expose the original class.
        return result === written ? this : result;
      };
      Reflect.deleteProperty(redirected, 'name');
      Reflect.defineProperty(written, key, { [part]: inheritFunction(method, redirected) });
      // The new function still counts as async, and a look-up by it finds the method's attributes.
      Reflect.setPrototypeOf(redirected, Object.getPrototypeOf(method));
      recordTarget(redirected, method);
    }
  }
}
