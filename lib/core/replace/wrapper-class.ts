// A class that takes another's place and still is that class to everyone who asks.
//
// It is a subclass, so that instances have it as their `constructor`, and libraries that keyed their
// records by the class as written find them by inheritance. Where the class's own code goes on using the
// statics of the class as written, a proxy stands in front of that subclass, so that both have one set.

import { registryHooks } from '../registry/hooks.js';
import { recordTarget, targetOf, unwrap } from '../registry/values.js';
import type { AnyClass, AnyFunction, Constructor, Key } from '../types/model.js';
import { codeOf } from './code-of.js';
import { constructAs, isBeingConstructedByWrapper } from './construction.js';
import { readsNewTarget, selfReferencesOf } from './self-references.js';
import { canForwardStatics, forwardStatics, redirectThis, staticTraps } from './statics.js';

/** `instanceof` and the source text are those of the class as written, whose own instances count too. */
const AS_WRITTEN: Key[] = [Symbol.hasInstance, 'toString'];

/** The stand-ins that are plain subclasses, by the class as written. */
const plain = new WeakMap<object, AnyFunction>();

/** The prototype that an instance of the class as written should have, by the one that it has. */
const prototypes = new WeakMap<object, object>();

/** Lets an instance that the class has made by its own name see what the program puts on `Db.prototype`. */
export function useWrapperPrototype(instance: object): void {
  const prototype = prototypes.get(Object.getPrototypeOf(instance));
  if (prototype) Reflect.setPrototypeOf(instance, prototype);
}

function subclassOf(old: AnyFunction, maker: AnyFunction, comparesItself: boolean): AnyFunction {
  const written = unwrap(old);
  function construct(args: unknown[], asked: AnyFunction): object {
    // A guard such as `new.target === Base` has to see the class that its name means.
    const isAsWritten = comparesItself && unwrap(asked) === written;
    const instance = isAsWritten
      ? constructAs(written, maker, args)
      : Reflect.construct(maker, args, asked);
    if (asked === written) return instance;
    // Such an instance has the wrong prototype, and so has one from a `construct` trap that says `new target()`.
    const made = unwrap(instance);
    const actual = Object.getPrototypeOf(made);
    if (actual === old.prototype || actual === written.prototype)
      Reflect.setPrototypeOf(made, asked.prototype);
    // A parent's stand-in leaves the instance to that of the subclass, which returns later.
    const { prototype } = subclass;
    const isLast = (nearestWrapperPrototype(asked.prototype) ?? prototype) === prototype;
    if (isLast && !isBeingConstructedByWrapper(instance))
      registryHooks.onInstance?.(instance, asked as unknown as AnyClass);
    return instance;
  }
  const subclass = class extends (old as unknown as Constructor) {
    // @ts-expect-error: `maker` is called in the place of `super`
    // biome-ignore lint/correctness/noUnreachableSuper: as above
    constructor(...args: unknown[]) {
      // biome-ignore lint/correctness/noConstructorReturn: as above
      return construct(args, new.target as unknown as AnyFunction);
    }
  } as unknown as AnyFunction;
  recordTarget(subclass, old);
  return subclass;
}

function takeOverStatics(subclass: AnyFunction, old: AnyFunction): void {
  const { prototype: _prototype, ...statics } = Object.getOwnPropertyDescriptors(old);
  Object.defineProperties(subclass, statics);
  forwardStatics(old, subclass);
  // They are inherited, so that the stand-in has no keys that the class had not.
  for (const key of AS_WRITTEN.filter((each) => !Object.hasOwn(old, each))) {
    function value(this: unknown, ...args: unknown[]): unknown {
      return Object.getPrototypeOf(old)[key].apply(this === subclass ? old : this, args);
    }
    Object.defineProperty(old, key, { value, writable: true, configurable: true });
  }
  plain.set(old, subclass);
}

/** Is called once standard decorators have defined a class's static fields. */
export function onStaticsDefined(owner: AnyFunction): void {
  const written = unwrap(owner);
  const standIn = plain.get(written);
  if (standIn) forwardStatics(written, standIn);
}

function behindProxy(subclass: AnyFunction, old: AnyFunction, maker: AnyFunction): AnyFunction {
  // With a proxy as `new.target`, V8 gives each instance a hidden class of its own, which slows every method.
  const hidesItself = !readsNewTarget(old);
  const proxy: AnyFunction = new Proxy(subclass, {
    ...staticTraps(maker),
    get(_subclass, key, receiver) {
      if (key === 'prototype') return subclass.prototype;
      const value = Reflect.get(maker, key, receiver);
      const isAsWritten =
        receiver === proxy && AS_WRITTEN.includes(key) && !Object.hasOwn(old, key);
      return isAsWritten ? value.bind(unwrap(old)) : value;
    },
    apply: (_subclass, self, args) => Reflect.apply(maker, self, args),
    construct: (_subclass, args, asked) =>
      Reflect.construct(subclass, args, asked === proxy && hidesItself ? subclass : asked),
  });
  // Node prints the proxy's target.
  Object.defineProperty(subclass, 'name', { value: old.name });
  recordTarget(proxy, old);
  return proxy;
}

/** `maker` makes the instances: it is the class itself, or a proxy of it. Under standard decorators the statics are yet to come. */
export function createWrapperClass(
  old: AnyFunction,
  maker: AnyFunction,
  isUnderStandard: boolean,
): AnyFunction {
  const written = unwrap(old);
  const code = codeOf(old);
  const { usesName, comparesNewTarget, comparesConstructor, keepsPrivates } = selfReferencesOf(
    written,
    isUnderStandard,
  );
  const subclass = subclassOf(old, maker, comparesNewTarget || comparesConstructor);
  // tsc goes on to define fields, such as `static count = 0`, on the class as written.
  const getsStatics = isUnderStandard && /\bstatic\b[^({]*[=;]/.test(code);
  const canBePlain = maker === written && /^class\b/.test(code) && canForwardStatics(old);
  const isPlain = canBePlain && !usesName && !getsStatics;
  const standIn = isPlain ? subclass : behindProxy(subclass, old, maker);
  if (!comparesConstructor) prototypes.set(written.prototype, subclass.prototype);
  if (keepsPrivates) redirectThis(written, standIn);
  if (isPlain) takeOverStatics(subclass, old);
  Object.defineProperties(subclass.prototype, {
    ...Object.getOwnPropertyDescriptors(old.prototype),
    constructor: {
      ...Object.getOwnPropertyDescriptor(old.prototype, 'constructor'),
      value: standIn,
    },
  });
  if (!Object.isExtensible(old.prototype)) Object.preventExtensions(subclass.prototype);
  return standIn;
}

/** The prototype that a stand-in's prototype is a copy of. */
export function originalPrototypeOf(prototype: object): object | undefined {
  const owner = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  const original = (targetOf(owner) as AnyFunction | undefined)?.prototype;
  return original && original === Object.getPrototypeOf(prototype) ? original : undefined;
}

/** The first prototype of a stand-in in a chain. */
export function nearestWrapperPrototype(prototype: object | null): object | undefined {
  if (!prototype) return undefined;
  return originalPrototypeOf(prototype)
    ? prototype
    : nearestWrapperPrototype(Object.getPrototypeOf(prototype));
}
