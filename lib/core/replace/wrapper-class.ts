// A wrapper class replaces a class, and looks like the original class to the rest of the program.
//
// It is a subclass, so that instances have it as their `constructor`, and libraries that keyed
// their metadata by the original class find that by inheritance. If other code may keep using the
// original's statics, the wrapper class is a proxy of that subclass, so that both share one set.
//
// `old` is the class being replaced, which may be wrapped already. `written` is the original class.

import { registryHooks } from '../registry/hooks.js';
import { recordTarget, targetOf, unwrap } from '../registry/values.js';
import type { AnyClass, AnyFunction, Constructor, Key } from '../types/model.js';
import { constructAs, isBeingConstructedByWrapper } from './construction.js';
import { hideOriginal, pointAngularAt } from './frameworks.js';
import { readsNewTarget, selfReferencesOf } from './self-references.js';
import { canForwardStatics, forwardStatics, redirectThis, staticTraps } from './statics.js';
import { strippedSourceOf } from './stripped-source.js';

/** The inherited static methods that may need the original class as `this`. */
const KEYS_OF_ORIGINAL: Key[] = [Symbol.hasInstance, 'toString'];

/**
 * `instanceof` asks the original class, so that its direct instances count too. So does the
 * built-in `toString`, which prints the source. A parent's own `toString` is an ordinary static.
 */
function needsOriginal(old: AnyFunction, key: Key, inherited: unknown): boolean {
  // `old.constructor` is the `Function` of the realm that the class inherits from.
  return key === Symbol.hasInstance || inherited === old.constructor.toString;
}

/**
 * The wrapper classes that are plain subclasses rather than proxies, keyed by the original class.
 */
const plainWrappers = new WeakMap<object, AnyFunction>();

/**
 * Maps an original class's prototype to the wrapper's prototype, which its instances should have.
 */
const wrapperPrototypes = new WeakMap<object, object>();

/**
 * Gives the wrapper's prototype to an instance that the class made by its own name (`new Db`), so
 * that the instance sees what the program adds to `Db.prototype`.
 */
export function useWrapperPrototype(instance: object): void {
  const prototype = wrapperPrototypes.get(Object.getPrototypeOf(instance));
  if (prototype) Reflect.setPrototypeOf(instance, prototype);
}

/**
 * A mixin or `util.inherits` may have given the wrapper class, or its prototype, a new parent. That
 * would cut out the original, so the original gets the new parent instead.
 */
function passOnNewParent(wrapper: object, original: object): void {
  const parent = Object.getPrototypeOf(wrapper);
  if (parent === original || parent === Object.getPrototypeOf(original)) return;
  // Fails if the new parent inherits from the original, which is then not cut out.
  if (Reflect.setPrototypeOf(original, parent)) Reflect.setPrototypeOf(wrapper, original);
}

function createSubclass(
  old: AnyFunction,
  delegate: AnyFunction,
  comparesItself: boolean,
): AnyFunction {
  const written = unwrap(old);
  function construct(args: unknown[], newTarget: AnyFunction): object {
    passOnNewParent(subclass, old);
    passOnNewParent(subclass.prototype, old.prototype);
    // A guard such as `new.target === Base` must see the original class, which is what `Base` means
    // there.
    const isAsWritten = comparesItself && unwrap(newTarget) === written;
    const instance = isAsWritten
      ? constructAs(written, delegate, args)
      : Reflect.construct(delegate, args, newTarget);
    if (newTarget === written) return instance;
    // The instance has the wrong prototype after `constructAs`, or after a `construct` trap that
    // calls `new target()`.
    const made = unwrap(instance);
    const actual = Object.getPrototypeOf(made);
    if (actual === old.prototype || actual === written.prototype)
      Reflect.setPrototypeOf(made, newTarget.prototype);
    // If a subclass has a wrapper class too, that wrapper reports the instance, since it returns
    // later.
    const { prototype } = subclass;
    const isLast = (nearestWrapperPrototype(newTarget.prototype) ?? prototype) === prototype;
    if (isLast && !isBeingConstructedByWrapper(instance))
      registryHooks.onInstance?.(instance, newTarget as unknown as AnyClass);
    return instance;
  }
  const subclass = class extends (old as unknown as Constructor) {
    // @ts-expect-error: `delegate` is called in place of `super`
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
  // Defined on the original and inherited, so that the wrapper class gains no own keys.
  for (const key of KEYS_OF_ORIGINAL.filter((each) => !Object.hasOwn(old, each))) {
    const value = function (this: unknown, ...args: unknown[]): unknown {
      const inherited = Object.getPrototypeOf(old)[key];
      return inherited.apply(needsOriginal(old, key, inherited) ? unwrap(this) : this, args);
    };
    Object.defineProperty(old, key, { value, writable: true, configurable: true });
  }
  plainWrappers.set(old, subclass);
}

/**
 * Called after standard decorators have defined a class's static fields, to forward those fields
 * too.
 */
export function onStaticsDefined(owner: AnyFunction): void {
  const written = unwrap(owner);
  const wrapperClass = plainWrappers.get(written);
  if (!wrapperClass) return;
  forwardStatics(written, wrapperClass);
  if (!hideOriginal(wrapperClass)) return;
  // The wrapper class no longer inherits these from the original class.
  for (const key of KEYS_OF_ORIGINAL) {
    const value = Reflect.get(written, key);
    Reflect.defineProperty(wrapperClass, key, { value, writable: true, configurable: true });
  }
}

function createProxy(subclass: AnyFunction, old: AnyFunction, delegate: AnyFunction): AnyFunction {
  // With a proxy as `new.target`, V8 gives each instance a hidden class of its own, which slows every method.
  const canSwapNewTarget = !readsNewTarget(old);
  const proxy: AnyFunction = new Proxy(subclass, {
    ...staticTraps(delegate),
    get(_subclass, key, receiver) {
      if (key === 'prototype') return subclass.prototype;
      const value = Reflect.get(delegate, key, receiver);
      const mayNeedOriginal =
        receiver === proxy && KEYS_OF_ORIGINAL.includes(key) && !Object.hasOwn(old, key);
      return mayNeedOriginal && needsOriginal(old, key, value) ? value.bind(unwrap(old)) : value;
    },
    getPrototypeOf() {
      // This cannot be done up front, since `@Entity()` may be yet to come.
      hideOriginal(subclass);
      return Object.getPrototypeOf(subclass);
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

/**
 * `delegate` constructs the instances: it is the class itself, or a proxy of the class. Under
 * standard decorators, the static fields are not defined yet.
 */
export function createWrapperClass(
  old: AnyFunction,
  delegate: AnyFunction,
  isUnderStandard: boolean,
): AnyFunction {
  const written = unwrap(old);
  const code = strippedSourceOf(old);
  const { usesName, comparesNewTarget, comparesConstructor, keepsPrivates } = selfReferencesOf(
    written,
    isUnderStandard,
  );
  const subclass = createSubclass(old, delegate, comparesNewTarget || comparesConstructor);
  // tsc goes on to define fields, such as `static count = 0`, on the class as written.
  const getsStatics = isUnderStandard && /\bstatic\b[^({]*[=;]/.test(code);
  const canBePlain = delegate === written && /^class\b/.test(code) && canForwardStatics(old);
  // Any legacy member decorator may have kept the original class, and only a proxy shows that class
  // a static that is added later. But a proxy slows the instances of a class that reads `new.target`.
  const prefersProxy = !isUnderStandard && !readsNewTarget(old);
  const isPlain = canBePlain && !usesName && !getsStatics && !prefersProxy;
  const wrapperClass = isPlain ? subclass : createProxy(subclass, old, delegate);
  if (!comparesConstructor) wrapperPrototypes.set(written.prototype, subclass.prototype);
  pointAngularAt(wrapperClass, old);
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

/**
 * For a wrapper class's prototype, the prototype that it was copied from. Otherwise `undefined`.
 */
export function originalPrototypeOf(prototype: object): object | undefined {
  const owner = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  const original = (targetOf(owner) as AnyFunction | undefined)?.prototype;
  return original && original === Object.getPrototypeOf(prototype) ? original : undefined;
}

/** The first prototype in a chain that belongs to a wrapper class. */
export function nearestWrapperPrototype(prototype: object | null): object | undefined {
  if (!prototype) return undefined;
  return originalPrototypeOf(prototype)
    ? prototype
    : nearestWrapperPrototype(Object.getPrototypeOf(prototype));
}
