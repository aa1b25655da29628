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
const INTRINSIC: Key[] = ['name', 'length', 'prototype', 'arguments', 'caller'];

/** For each function that has taken another's place, whether it was given that one's records. */
const heirs = new WeakMap<object, boolean>();

function metadataKeys(target: object, member?: Key): unknown[] {
  return reflect.getOwnMetadataKeys?.(target, member) ?? [];
}

export function copyMetadata(from: object, to: object, member?: Key): void {
  for (const key of metadataKeys(from, member)) {
    if (metadataKeys(to, member).includes(key)) continue;
    reflect.defineMetadata(key, reflect.getOwnMetadata(key, from, member), to, member);
  }
}

function recordedKeys(code: AnyFunction): Key[] {
  return Reflect.ownKeys(unwrap(code)).filter((key) => !INTRINSIC.includes(key));
}

function copyRecords(old: AnyFunction, heir: AnyFunction): void {
  copyMetadata(old, heir);
  // Between the real functions, so that no wrap's traps report the copying.
  const [from, to] = [unwrap(old), unwrap(heir)];
  if (from !== to) copyProperties(from, to);
}

function copyProperties(old: AnyFunction, heir: AnyFunction): void {
  // Frameworks count parameters, and a wrapper's `...args` count as none.
  for (const key of ['name', 'length'] as const) {
    if (!heir[key]) Reflect.defineProperty(heir, key, { value: old[key], configurable: true });
  }
  for (const key of recordedKeys(old)) {
    // A subclass reads its parent's statics already, and a copy would go stale.
    const isPresent = Object.hasOwn(heir, key) || Object.prototype.isPrototypeOf.call(old, heir);
    const descriptor = Object.getOwnPropertyDescriptor(old, key) as PropertyDescriptor;
    if (!isPresent) Reflect.defineProperty(heir, key, descriptor);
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
  const hasRecords =
    !unwrap(replacement).name || recordedKeys(old).length + metadataKeys(old).length > 0;
  // If one function replaced two methods, each would get the other's routes and guards. So the second gets a forwarder.
  const isShared = heirs.has(replacement) && (hasRecords || heirs.get(replacement));
  let heir = replacement;
  if (isShared || (hasRecords && !Object.isExtensible(replacement))) {
    heir = forwarderTo(() => replacement);
    if (!heirs.get(replacement)) copyRecords(replacement, heir);
  }
  heirs.set(heir, hasRecords);
  copyRecords(old, heir);
  return heir;
}

/** Gives the class `heir` the records of `old` and of its members. */
export function inheritClass(old: AnyFunction, heir: AnyFunction): void {
  copyRecords(old, heir);
  if (!heir.prototype) return;
  for (const member of [old, old.prototype].flatMap(Reflect.ownKeys)) {
    // Some libraries keep an instance member's records on the class.
    copyMetadata(old, heir, member);
    copyMetadata(old.prototype, heir.prototype, member);
  }
}
