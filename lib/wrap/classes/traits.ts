// classes/ works out what a proxy has to know about its target's class: whether methods need the
// real object, which methods mutate, and whether instances can be proxied at all. It creates no
// proxies, and imports only from core.

import { dataValueOf, findDescriptor, sourceOf } from '../../core/reflection.js';
import { strippedSourceOf } from '../../core/replace/stripped-source.js';
import { originalPrototypeOf } from '../../core/replace/wrapper-class.js';
import type { AnyFunction, Key } from '../../core/types/model.js';
import { hasPrivateMembers } from './private-members.js';

export interface Traits {
  /** The name of the built-in class that this class is or extends, other than `Object`. */
  builtIn: string | undefined;
  /** Instances have internal slots or `#private` members, which a proxy lacks. */
  needsReal: boolean;
  /** The class itself, not counting its parents, has `#private` members. */
  addsPrivates?: boolean;
  /** The class itself is a built-in, rather than a program's subclass of one. */
  isBuiltIn?: boolean;
  /** Deep wraps leave instances unwrapped: a proxy would break them, and could not guard them. */
  isOpaque: boolean;
}

/** The built-ins that can be proxied, with their subclasses. Every other built-in is opaque. */
const PROXYABLE_BUILT_INS =
  /^(Array|(Weak)?(Map|Set)|WeakRef|Date|RegExp|Promise|TypedArray|DataView|URL|URLSearchParams|Headers|FormData|Error|Iterator|EventTarget)$/;

/**
 * Method pairs that identify Node's streams, handles (timers, servers), files and async contexts.
 */
const NODE_RESOURCES = [
  ['pipe', 'on'],
  ['ref', 'unref'],
  ['getAsyncId', 'readFile'],
  ['enterWith', 'getStore'],
];

/**
 * Whether the object inherits this member from a built-in class, and not from a program's class.
 */
export function isBuiltInMember(object: object | null, key: Key): boolean {
  if (!object) return false;
  return Object.hasOwn(object, key)
    ? !!traitsCache.get(object)?.isBuiltIn
    : isBuiltInMember(Object.getPrototypeOf(object), key);
}

function ownFunction(prototype: object, key: string): AnyFunction | undefined {
  const value = dataValueOf(Object.getOwnPropertyDescriptor(prototype, key));
  return typeof value === 'function' ? (value as AnyFunction) : undefined;
}

export function isNative(code: AnyFunction): boolean {
  const [, name] =
    /^\s*function ([^(]*)\(\) \{\s*\[native code\]\s*\}\s*$/.exec(sourceOf(code)) ?? [];
  // A proxy or a bound function also prints as native code, but without its name.
  return name !== undefined && (!!name || !code.name);
}

/** Runtimes write some of their globals, such as URL, in JavaScript. */
function isBuiltInClass(owner: AnyFunction): boolean {
  return isNative(owner) || Reflect.get(globalThis, owner.name) === owner;
}

function isOpaqueBuiltIn(owner: AnyFunction, base: string | undefined): boolean {
  // A program's own global is enumerable, and the runtime's are not.
  if (!isNative(owner) && Object.keys(globalThis).includes(owner.name)) return false;
  // A built-in that extends EventTarget, such as AbortSignal or MessagePort, is opaque although
  // EventTarget itself is not. Any other built-in subclass is opaque only if its parent is.
  return base ? base === 'EventTarget' : !PROXYABLE_BUILT_INS.test(owner.name);
}

function isResource(prototype: object): boolean {
  const has = (key: string): boolean => typeof findDescriptor(prototype, key)?.value === 'function';
  // A polyfill of Temporal is not a built-in, but has the same `Symbol.toStringTag` values.
  const tag = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  return NODE_RESOURCES.some((pair) => pair.every(has)) || /^(Intl|Temporal)\./.test(tag);
}

function computeTraits(prototype: object): Traits {
  const parent = traitsOf(Object.getPrototypeOf(prototype));
  const { builtIn, needsReal } = parent;
  const inherited = { builtIn, needsReal, isOpaque: parent.isOpaque || isResource(prototype) };
  if (originalPrototypeOf(prototype)) return inherited;
  const owner = ownFunction(prototype, 'constructor');
  if (!owner) {
    // The prototypes of iterators and generators have no constructor function.
    const next = ownFunction(prototype, 'next');
    const isIterator = next && isNative(next);
    return isIterator
      ? { ...inherited, builtIn: 'Iterator', needsReal: true, isBuiltIn: true }
      : inherited;
  }
  if (!isBuiltInClass(owner)) {
    const addsPrivates = hasPrivateMembers(strippedSourceOf(owner));
    return { ...inherited, needsReal: needsReal || addsPrivates, addsPrivates };
  }
  if (owner.name === 'Object') return { ...inherited, isBuiltIn: true };
  return {
    builtIn: builtIn ?? owner.name,
    needsReal: owner.name !== 'Array',
    isBuiltIn: true,
    isOpaque: inherited.isOpaque || isOpaqueBuiltIn(owner, builtIn),
  };
}

const traitsCache = /* @__PURE__ */ new WeakMap<object, Traits>();

export function traitsOf(prototype: object | null): Traits {
  if (!prototype) return { builtIn: undefined, needsReal: false, isOpaque: false };
  let traits = traitsCache.get(prototype);
  if (!traits) {
    traits = computeTraits(prototype);
    traitsCache.set(prototype, traits);
  }
  return traits;
}

/**
 * A subclass of a wrapped class gets the proxy as `this`, and puts its `#private` members on the
 * proxy. Returns the prototypes from the instance's up to, but without, `wrappedPrototype`, if any
 * of their classes has such members. Otherwise returns none.
 */
export function prototypesOnProxy(instance: object, wrappedPrototype: object): object[] {
  const subclasses: object[] = [];
  let prototype = Object.getPrototypeOf(instance);
  while (prototype && prototype !== wrappedPrototype) {
    if (!originalPrototypeOf(prototype)) subclasses.push(prototype);
    prototype = Object.getPrototypeOf(prototype);
  }
  return prototype && subclasses.some((each) => traitsOf(each).addsPrivates) ? subclasses : [];
}
