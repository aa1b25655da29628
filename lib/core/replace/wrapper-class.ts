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
const KEYS_OF_ORIGINAL: Key[] = [Symbol.hasInstance, 'toString'];

/** The stand-ins that are plain subclasses, by the class as written. */
const plainWrappers = new WeakMap<object, AnyFunction>();

/** The prototype that an instance of the class as written should have, by the one that it has. */
const wrapperPrototypes = new WeakMap<object, object>();

/** Lets an instance that the class has made by its own name see what the program puts on `Db.prototype`. */
export function useWrapperPrototype(instance: object): void {
  const prototype = wrapperPrototypes.get(Object.getPrototypeOf(instance));
  if (prototype) Reflect.setPrototypeOf(instance, prototype);
}

function createSubclass(
  old: AnyFunction,
  delegate: AnyFunction,
  comparesItself: boolean,
): AnyFunction {
  const written = unwrap(old);
  function construct(args: unknown[], newTarget: AnyFunction): object {
    // A guard such as `new.target === Base` has to see the class that its name means.
    const isAsWritten = comparesItself && unwrap(newTarget) === written;
    const instance = isAsWritten
      ? constructAs(written, delegate, args)
      : Reflect.construct(delegate, args, newTarget);
    if (newTarget === written) return instance;
    // Such an instance has the wrong prototype, and so has one from a `construct` trap that says `new target()`.
    const made = unwrap(instance);
    const actual = Object.getPrototypeOf(made);
    if (actual === old.prototype || actual === written.prototype)
      Reflect.setPrototypeOf(made, newTarget.prototype);
    // A parent's stand-in leaves the instance to that of the subclass, which returns later.
    const { prototype } = subclass;
    const isLast = (nearestWrapperPrototype(newTarget.prototype) ?? prototype) === prototype;
    if (isLast && !isBeingConstructedByWrapper(instance))
      registryHooks.onInstance?.(instance, newTarget as unknown as AnyClass);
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
  for (const key of KEYS_OF_ORIGINAL.filter((each) => !Object.hasOwn(old, each))) {
    function value(this: unknown, ...args: unknown[]): unknown {
      return Object.getPrototypeOf(old)[key].apply(this === subclass ? old : this, args);
    }
    Object.defineProperty(old, key, { value, writable: true, configurable: true });
  }
  plainWrappers.set(old, subclass);
}

/** Is called once standard decorators have defined a class's static fields. */
export function onStaticsDefined(owner: AnyFunction): void {
  const written = unwrap(owner);
  const wrapperClass = plainWrappers.get(written);
  if (wrapperClass) forwardStatics(written, wrapperClass);
}

function createProxy(subclass: AnyFunction, old: AnyFunction, delegate: AnyFunction): AnyFunction {
  // With a proxy as `new.target`, V8 gives each instance a hidden class of its own, which slows every method.
  const canSwapNewTarget = !readsNewTarget(old);
  const proxy: AnyFunction = new Proxy(subclass, {
    ...staticTraps(delegate),
    get(_subclass, key, receiver) {
      if (key === 'prototype') return subclass.prototype;
      const value = Reflect.get(delegate, key, receiver);
      const isAsWritten =
        receiver === proxy && KEYS_OF_ORIGINAL.includes(key) && !Object.hasOwn(old, key);
      return isAsWritten ? value.bind(unwrap(old)) : value;
    },
    apply: (_subclass, self, args) => Reflect.apply(delegate, self, args),
    construct: (_subclass, args, newTarget) =>
      Reflect.construct(
        subclass,
        args,
        newTarget === proxy && canSwapNewTarget ? subclass : newTarget,
      ),
  });
  // Node prints the proxy's target.
  Object.defineProperty(subclass, 'name', { value: old.name });
  recordTarget(proxy, old);
  return proxy;
}

/** `maker` makes the instances: it is the class itself, or a proxy of it. Under standard decorators the statics are yet to come. */
export function createWrapperClass(
  old: AnyFunction,
  delegate: AnyFunction,
  isUnderStandard: boolean,
): AnyFunction {
  const written = unwrap(old);
  const code = codeOf(old);
  const { usesName, comparesNewTarget, comparesConstructor, keepsPrivates } = selfReferencesOf(
    written,
    isUnderStandard,
  );
  const subclass = createSubclass(old, delegate, comparesNewTarget || comparesConstructor);
  // tsc goes on to define fields, such as `static count = 0`, on the class as written.
  const getsStatics = isUnderStandard && /\bstatic\b[^({]*[=;]/.test(code);
  const canBePlain = delegate === written && /^class\b/.test(code) && canForwardStatics(old);
  const isPlain = canBePlain && !usesName && !getsStatics;
  const wrapperClass = isPlain ? subclass : createProxy(subclass, old, delegate);
  if (!comparesConstructor) wrapperPrototypes.set(written.prototype, subclass.prototype);
  if (keepsPrivates) redirectThis(written, wrapperClass);
  if (isPlain) takeOverStatics(subclass, old);
  Object.defineProperties(subclass.prototype, {
    ...Object.getOwnPropertyDescriptors(old.prototype),
    constructor: {
      ...Object.getOwnPropertyDescriptor(old.prototype, 'constructor'),
      value: wrapperClass,
    },
  });
  if (!Object.isExtensible(old.prototype)) Object.preventExtensions(subclass.prototype);
  return wrapperClass;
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
