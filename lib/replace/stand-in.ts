// A class that takes another's place and still is that class to everyone who asks.
//
// It is a subclass, so that instances have it as their `constructor` and libraries that keyed their
// records by the class as written find them by inheritance. It is also a proxy, so that both share
// one set of statics: on several compilers the class's own methods go on naming the class as written.

import { registryHooks } from '../registry/hooks.js';
import { beneath, isClass, putInFront, sourceOf, unwrap } from '../registry/values.js';
import type { AnyClass, AnyFunction, Constructor, Key } from '../types/model.js';
import { inheritFunction } from './inherit.js';

function usesOwnPrivates(code: AnyFunction): boolean {
  return sourceOf(unwrap(code)).includes('this.#');
}

/** Static `#private` members are on the class as written, so what uses them runs against that. */
function privateStaticTraps(maker: AnyFunction, real: AnyFunction): ProxyHandler<AnyFunction> {
  const bound = new WeakMap<AnyFunction, AnyFunction>();
  const selfFor = (key: Key, receiver: unknown): unknown => {
    const descriptor = Object.getOwnPropertyDescriptor(real, key);
    return descriptor && !('value' in descriptor) ? real : receiver;
  };
  return {
    get(_shell, key, receiver) {
      const value = Reflect.get(maker, key, selfFor(key, receiver));
      const isMethod = typeof value === 'function' && !isClass(value);
      if (!isMethod || Object.isFrozen(real) || !usesOwnPrivates(value)) return value;
      if (!bound.has(value)) bound.set(value, inheritFunction(value, value.bind(real)));
      return bound.get(value);
    },
    set: (_shell, key, value, receiver) => Reflect.set(maker, key, value, selfFor(key, receiver)),
  };
}

/** Traps that keep every static but `prototype` on `maker`. The engine checks them against the shell. */
function staticTraps(maker: AnyFunction): ProxyHandler<AnyFunction> {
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
    get: (_shell, key, receiver) => Reflect.get(maker, key, receiver),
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

export interface StandInOptions {
  /** What makes the instances: the class itself, or a proxy of it. */
  maker: AnyFunction;
  /** Under standard decorators the statics are yet to be defined, and will be on the stand-in. */
  hasItsStatics: boolean;
}

export function standInFor(
  old: AnyFunction,
  { maker, hasItsStatics }: StandInOptions,
): AnyFunction {
  const real = unwrap(old);
  const shell = class extends (old as unknown as Constructor) {} as unknown as AnyFunction;
  const { prototype } = shell;
  const statics = {
    ...staticTraps(maker),
    ...(hasItsStatics && usesOwnPrivates(real) && privateStaticTraps(maker, real)),
  };
  const hasInstance = (value: unknown): boolean => value instanceof old;
  const standIn: AnyFunction = new Proxy(shell, {
    ...statics,
    get(_shell, key, receiver) {
      if (key === 'prototype') return prototype;
      const isAskedItself = key === Symbol.hasInstance && receiver === standIn;
      if (isAskedItself && !Object.hasOwn(real, key)) return hasInstance;
      return statics.get?.(shell, key, receiver);
    },
    apply: (_shell, self, args) => Reflect.apply(maker, self, args),
    construct(_shell, args, newTarget) {
      const instance = Reflect.construct(maker, args, newTarget);
      // A `construct` trap that says `new target(...)` forgets which class was asked for.
      const made = unwrap(instance);
      if (Object.getPrototypeOf(made) === old.prototype) {
        Reflect.setPrototypeOf(made, newTarget.prototype);
      }
      // Of a chain of stand-ins, the last to return has the instance as its user gets it.
      const isLast = (nearestStandIn(newTarget.prototype) ?? prototype) === prototype;
      if (isLast) registryHooks.onInstance?.(instance, newTarget as AnyClass);
      return instance;
    },
  });
  // Node prints the shell.
  Object.defineProperty(shell, 'name', { value: old.name });
  Object.defineProperties(prototype, {
    ...Object.getOwnPropertyDescriptors(old.prototype),
    constructor: { value: standIn },
  });
  if (Object.isFrozen(old.prototype)) Object.freeze(prototype);
  putInFront(standIn, old);
  return standIn;
}

/** The prototype that a stand-in's prototype is a copy of. */
export function copiedFrom(prototype: object): object | undefined {
  const owner = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  const original = (beneath(owner) as AnyFunction | undefined)?.prototype;
  return original && original === Object.getPrototypeOf(prototype) ? original : undefined;
}

/** The first prototype of a stand-in in a chain. */
export function nearestStandIn(prototype: object | null): object | undefined {
  if (!prototype) return undefined;
  return copiedFrom(prototype) ? prototype : nearestStandIn(Object.getPrototypeOf(prototype));
}
