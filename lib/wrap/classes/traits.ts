// What a proxy has to know about a class: whether its methods need the real object, and what they do.

import { heldValue, sourceOf } from '../../registry/values.js';
import { copiedFrom } from '../../replace/stand-in.js';
import type { AnyFunction } from '../../types/model.js';

export interface Traits {
  /** The built-in class that it is or extends, other than `Object`. */
  builtIn: string | undefined;
  /** It has internal slots or `#private` members, which a proxy lacks. */
  needsReal: boolean;
  /** This very class, apart from its parents, has `#private` members. */
  addsPrivates?: boolean;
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

function isNative(code: AnyFunction): boolean {
  return /\{\s*\[native code\]\s*\}\s*$/.test(sourceOf(code));
}

function examine(prototype: object): Traits {
  const { builtIn, needsReal } = traitsOf(Object.getPrototypeOf(prototype));
  const inherited = { builtIn, needsReal };
  if (copiedFrom(prototype)) return inherited;
  const owner = ownFunction(prototype, 'constructor');
  if (!owner) {
    // The prototypes of iterators and generators have no constructor function.
    const next = ownFunction(prototype, 'next');
    return next && isNative(next) ? { builtIn: 'Iterator', needsReal: true } : inherited;
  }
  // Runtimes write some of their globals, such as URL, in JavaScript.
  const isBuiltIn = isNative(owner) || Reflect.get(globalThis, owner.name) === owner;
  if (!isBuiltIn) {
    const addsPrivates = hasPrivateMembers(sourceOf(owner));
    return { builtIn, needsReal: needsReal || addsPrivates, addsPrivates };
  }
  if (owner.name === 'Object') return inherited;
  return { builtIn: builtIn ?? owner.name, needsReal: owner.name !== 'Array' };
}

const known = new WeakMap<object, Traits>();

export function traitsOf(prototype: object | null): Traits {
  if (!prototype) return { builtIn: undefined, needsReal: false };
  const traits = known.get(prototype) ?? examine(prototype);
  known.set(prototype, traits);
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
  return error instanceof TypeError && complaint.test(error.message);
}
