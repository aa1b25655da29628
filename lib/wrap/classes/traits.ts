// What a proxy has to know about a class: whether its methods need the real object, and what they do.

import { findDescriptor, heldValue, sourceOf } from '../../registry/values.js';
import { codeOf } from '../../replace/code-of.js';
import { copiedFrom } from '../../replace/stand-in.js';
import type { AnyFunction, Key } from '../../types/model.js';

export interface Traits {
  /** The built-in class that it is or extends, other than `Object`. */
  builtIn: string | undefined;
  /** It has internal slots or `#private` members, which a proxy lacks. */
  needsReal: boolean;
  /** This very class, apart from its parents, has `#private` members. */
  addsPrivates?: boolean;
  /** This very class is a built-in. */
  isBuiltIn?: boolean;
  /** A proxy would break it, and could not guard it. */
  isOpaque: boolean;
}

const MAP_MUTATORS = /^(set|delete|clear|getOrInsert.*)$/;
const SET_MUTATORS = /^(add|delete|clear)$/;
const LIST_MUTATORS = /^(append|delete|set|sort)$/;

const MUTATORS: Record<string, RegExp> = {
  Array: /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/,
  Map: MAP_MUTATORS,
  WeakMap: MAP_MUTATORS,
  Set: SET_MUTATORS,
  WeakSet: SET_MUTATORS,
  Date: /^set/,
  RegExp: /^compile$/,
  // Node's Buffer adds the writers and swappers.
  TypedArray: /^(set|fill$|sort$|reverse$|copyWithin$|write|swap\d)|Write$/,
  DataView: /^set/,
  ArrayBuffer: /^(resize|transfer.*)$/,
  SharedArrayBuffer: /^grow$/,
  URLSearchParams: LIST_MUTATORS,
  Headers: LIST_MUTATORS,
  FormData: LIST_MUTATORS,
};

/** Built-ins that hold no objects, so that what their methods return is the caller's own. */
const FLAT = /^(Date|RegExp|TypedArray|DataView|(Shared)?ArrayBuffer|URL|URLSearchParams|Headers)$/;

/** The built-ins, with their subclasses, that work behind a proxy. Every other is opaque. */
const GUARDED =
  /^(Array|(Weak)?(Map|Set)|WeakRef|Date|RegExp|Promise|TypedArray|DataView|URL|URLSearchParams|Headers|FormData|Error|Iterator|EventTarget)$/;

/** Pairs of methods that mark Node's streams, handles such as timers and servers, files and async contexts. */
const NODE_RESOURCES = [
  ['pipe', 'on'],
  ['ref', 'unref'],
  ['getAsyncId', 'readFile'],
  ['enterWith', 'getStore'],
];

export function isCollectionMethod({ builtIn = '' }: Traits, key: Key): boolean {
  return /^(Weak)?(Map|Set)$/.test(builtIn) && key in Reflect.get(globalThis, builtIn).prototype;
}

/** Whether it is a collection's method whose first argument is a key or an element. */
export function takesKey(traits: Traits, key: Key): boolean {
  return isCollectionMethod(traits, key) && /^(has|set|add|delete|get.*)$/.test(String(key));
}

/** Whether an object has this member from a built-in class, and not from one of the program's. */
export function isOfBuiltIn(object: object | null, key: Key): boolean {
  if (!object) return false;
  return Object.hasOwn(object, key)
    ? !!known.get(object)?.isBuiltIn
    : isOfBuiltIn(Object.getPrototypeOf(object), key);
}

export function tagOf(value: object): unknown {
  return Reflect.get(value, Symbol.toStringTag);
}

export function isMutator({ builtIn = '' }: Traits, key: PropertyKey): boolean {
  return typeof key === 'string' && !!MUTATORS[builtIn]?.test(key);
}

export function isFlat({ builtIn = '' }: Traits): boolean {
  return FLAT.test(builtIn);
}

const PRIVATE_ACCESS = /[\w$)\]]\??\.(#[\p{ID_Continue}$]+)/gu;
const STATIC_PRIVATE = /\bstatic\s*(?:async|get|set|accessor)?[\s*]*(#[\p{ID_Continue}$]+)/gu;
/** The helpers with which tsc, esbuild, swc, Babel and Bun imitate private members. */
const LOWERED_PRIVATE = /_(?:class_?)?private_?(?:field|method|add|get|set)[\w$]*\(this\b/i;

function hasPrivateMembers(source: string): boolean {
  const statics = new Set(Array.from(source.matchAll(STATIC_PRIVATE), (match) => match[1]));
  const accesses = [...source.matchAll(PRIVATE_ACCESS)];
  return accesses.some((match) => !statics.has(match[1])) || LOWERED_PRIVATE.test(source);
}

function ownFunction(prototype: object, key: string): AnyFunction | undefined {
  const value = heldValue(Object.getOwnPropertyDescriptor(prototype, key));
  return typeof value === 'function' ? (value as AnyFunction) : undefined;
}

export function isNative(code: AnyFunction): boolean {
  const [, name] =
    /^\s*function ([^(]*)\(\) \{\s*\[native code\]\s*\}\s*$/.exec(sourceOf(code)) ?? [];
  // A proxy or a bound function has no source either, but its name is missing from what it shows.
  return name !== undefined && (!!name || !code.name);
}

/** Runtimes write some of their globals, such as URL, in JavaScript. */
function isBuiltInClass(owner: AnyFunction): boolean {
  return isNative(owner) || Reflect.get(globalThis, owner.name) === owner;
}

function isOpaqueBuiltIn(owner: AnyFunction, base: string | undefined): boolean {
  // A program's own global is enumerable, and the runtime's are not.
  if (!isNative(owner) && Object.keys(globalThis).includes(owner.name)) return false;
  // Signals and ports are event targets. The program's own subclasses never get here.
  return base ? base === 'EventTarget' : !GUARDED.test(owner.name);
}

function isResource(prototype: object): boolean {
  const has = (key: string): boolean => typeof findDescriptor(prototype, key)?.value === 'function';
  // A polyfill of Temporal is no built-in, but has its tags.
  const tag = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  return NODE_RESOURCES.some((pair) => pair.every(has)) || /^(Intl|Temporal)\./.test(tag);
}

function examine(prototype: object): Traits {
  const parent = traitsOf(Object.getPrototypeOf(prototype));
  const { builtIn, needsReal } = parent;
  const inherited = { builtIn, needsReal, isOpaque: parent.isOpaque || isResource(prototype) };
  if (copiedFrom(prototype)) return inherited;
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
    const addsPrivates = hasPrivateMembers(codeOf(owner));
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

const known = /* @__PURE__ */ new WeakMap<object, Traits>();

export function traitsOf(prototype: object | null): Traits {
  if (!prototype) return { builtIn: undefined, needsReal: false, isOpaque: false };
  let traits = known.get(prototype);
  if (!traits) {
    traits = examine(prototype);
    known.set(prototype, traits);
  }
  return traits;
}

/**
 * A subclass of a wrapped class gets the proxy as `this`, and puts its private members on that.
 * Returns the prototypes of such subclasses, from an instance's up to the wrapped class's.
 */
export function prototypesOnProxy(instance: object, wrappedPrototype: object): object[] {
  const below: object[] = [];
  let prototype = Object.getPrototypeOf(instance);
  while (prototype && prototype !== wrappedPrototype) {
    if (!copiedFrom(prototype)) below.push(prototype);
    prototype = Object.getPrototypeOf(prototype);
  }
  return prototype && below.some((each) => traitsOf(each).addsPrivates) ? below : [];
}

/** Whether this is how an engine or a compiler's helper complains about the wrong `this`. */
export function isReceiverError(error: unknown): boolean {
  const complaint =
    /private (member|field|method|element)|receiver must be|incompatible receiver|illegal invocation/i;
  // By name, because it may come from another realm.
  const { name, message } = Object(error) as Error;
  return name === 'TypeError' && complaint.test(message);
}
