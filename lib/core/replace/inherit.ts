// What other libraries recorded about a function or class has to stay with whatever takes its place.
import { targetOf, unwrap } from '../registry/values.js';
import type { AnyFunction, Key } from '../types/model.js';

/** What reflect-metadata adds to `Reflect`, if the program has loaded it. */
interface MetadataReflect {
  getOwnMetadataKeys?(target: object, member?: Key): unknown[];
  getOwnMetadata(key: unknown, target: object, member?: Key): unknown;
  defineMetadata(key: unknown, value: unknown, target: object, member?: Key): void;
}

const reflect = Reflect as unknown as MetadataReflect;

/** Keys that the engine gives a function, and that say nothing about what it is for. */
const INTRINSIC_KEYS: Key[] = ['name', 'length', 'prototype', 'arguments', 'caller'];

/** For each function that has taken another's place, whether it was given that one's records. */
const usedReplacements = new WeakMap<object, boolean>();

function metadataKeys(target: object, member?: Key): unknown[] {
  return reflect.getOwnMetadataKeys?.(target, member) ?? [];
}

export function copyMetadata(from: object, to: object, member?: Key): void {
  for (const key of metadataKeys(from, member)) {
    if (metadataKeys(to, member).includes(key)) continue;
    reflect.defineMetadata(key, reflect.getOwnMetadata(key, from, member), to, member);
  }
}

function customKeys(code: AnyFunction): Key[] {
  return Reflect.ownKeys(unwrap(code)).filter((key) => !INTRINSIC_KEYS.includes(key));
}

function copyMetadataAndProperties(old: AnyFunction, replacement: AnyFunction): void {
  copyMetadata(old, replacement);
  // Between the real functions, so that no wrap's traps report the copying.
  const [from, to] = [unwrap(old), unwrap(replacement)];
  if (from !== to) copyProperties(from, to);
}

function copyProperties(old: AnyFunction, replacement: AnyFunction): void {
  // Frameworks count parameters, and a wrapper's `...args` count as none.
  for (const key of ['name', 'length'] as const) {
    if (!replacement[key])
      Reflect.defineProperty(replacement, key, { value: old[key], configurable: true });
  }
  for (const key of customKeys(old)) {
    // A subclass reads its parent's statics already, and a copy would go stale.
    const isPresent =
      Object.hasOwn(replacement, key) || Object.prototype.isPrototypeOf.call(old, replacement);
    const descriptor = Object.getOwnPropertyDescriptor(old, key) as PropertyDescriptor;
    if (!isPresent) Reflect.defineProperty(replacement, key, descriptor);
  }
}

/** A new function that only calls the one that `find` gives for its `this`. */
export function forwarderTo(find: (self: unknown) => AnyFunction): AnyFunction {
  return function (this: unknown, ...args) {
    return find(this).apply(this, args);
  };
}

/** `replacement`, or a function that calls it, with the records of `old`. */
export function inheritFunction(old: AnyFunction, replacement: AnyFunction): AnyFunction {
  // A wrap's proxy shows the old function's properties already, and is made anew for each place.
  if (targetOf(replacement) === old) {
    copyMetadata(old, replacement);
    return replacement;
  }
  const needsCopy =
    !unwrap(replacement).name || customKeys(old).length + metadataKeys(old).length > 0;
  // If one function replaced two methods, each would get the other's routes and guards. So the second gets a forwarder.
  const isShared =
    usedReplacements.has(replacement) && (needsCopy || usedReplacements.get(replacement));
  let result = replacement;
  if (isShared || (needsCopy && !Object.isExtensible(replacement))) {
    result = forwarderTo(() => replacement);
    if (!usedReplacements.get(replacement)) copyMetadataAndProperties(replacement, result);
  }
  usedReplacements.set(result, needsCopy);
  copyMetadataAndProperties(old, result);
  return result;
}

/** Gives the class `heir` the records of `old` and of its members. */
export function inheritClass(old: AnyFunction, replacement: AnyFunction): void {
  copyMetadataAndProperties(old, replacement);
  if (!replacement.prototype) return;
  for (const member of [old, old.prototype].flatMap(Reflect.ownKeys)) {
    // Some libraries keep an instance member's records on the class.
    copyMetadata(old, replacement, member);
    copyMetadata(old.prototype, replacement.prototype, member);
  }
}
