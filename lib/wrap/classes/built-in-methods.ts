// What the methods of the built-in classes do to their objects.

import type { Key } from '../../core/types/model.js';
import type { Traits } from './traits.js';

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

/** Built-ins that hold no objects, so what their methods return is new and needs no proxy. */
const HOLDS_NO_OBJECTS =
  /^(Date|RegExp|TypedArray|DataView|(Shared)?ArrayBuffer|URL|URLSearchParams|Headers)$/;

export function isCollectionMethod({ builtIn = '' }: Traits, key: Key): boolean {
  return /^(Weak)?(Map|Set)$/.test(builtIn) && key in Reflect.get(globalThis, builtIn).prototype;
}

/** Whether `key` names a collection method whose first argument is a key or an element. */
export function takesKey(traits: Traits, key: Key): boolean {
  return isCollectionMethod(traits, key) && /^(has|set|add|delete|get.*)$/.test(String(key));
}

export function isMutator({ builtIn = '' }: Traits, key: PropertyKey): boolean {
  return typeof key === 'string' && !!MUTATORS[builtIn]?.test(key);
}

export function holdsNoObjects({ builtIn = '' }: Traits): boolean {
  return HOLDS_NO_OBJECTS.test(builtIn);
}
