// Copies the metadata and properties that other libraries put on a function or class to its
// replacement.

import { recordTarget, targetOf, unwrap } from '../registry/values.js';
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

/**
 * For each function that has been used as a replacement, whether anything had to be copied to it.
 * A wrap's proxy is never in here, which tells it from a wrapper function.
 */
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

/**
 * The function that holds the properties which `code` shows. A proxy has those of its target, but a
 * wrapper function has its own.
 */
export function behindProxies(code: AnyFunction): AnyFunction {
  const target = targetOf(code) as AnyFunction | undefined;
  return target && !usedReplacements.has(code) ? behindProxies(target) : code;
}

function customKeys(code: AnyFunction): Key[] {
  return Reflect.ownKeys(behindProxies(code)).filter((key) => !INTRINSIC_KEYS.includes(key));
}

function copyMetadataAndProperties(old: AnyFunction, replacement: AnyFunction): void {
  copyMetadata(old, replacement);
  // Copy behind any proxies, so that the traps of a `wrap` do not fire.
  const [from, to] = [behindProxies(old), behindProxies(replacement)];
  if (from !== to) copyProperties(from, to);
}

function copyProperties(old: AnyFunction, replacement: AnyFunction): void {
  // Frameworks count parameters, and a wrapper's `...args` count as none.
  for (const key of ['name', 'length'] as const) {
    if (!replacement[key])
      Reflect.defineProperty(replacement, key, { value: old[key], configurable: true });
  }
  for (const key of customKeys(old)) {
    // A subclass inherits its parent's statics already, and a copy would go stale.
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

/**
 * Returns `replacement`, or a function that calls it, with the metadata and properties of `old`.
 */
export function inheritFunction(old: AnyFunction, replacement: AnyFunction): AnyFunction {
  // A proxy from `wrap` already exposes the old function's properties, and is never reused.
  if (targetOf(replacement) === old) {
    copyMetadata(old, replacement);
    return replacement;
  }
  const needsCopy =
    !unwrap(replacement).name || customKeys(old).length + metadataKeys(old).length > 0;
  // If one function replaced two methods, each method would get the other's metadata, such as
  // routes and guards. So the second method gets a forwarder.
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

/**
 * Makes a function that calls `target` pass for it, as a proxy would: it has the target's name,
 * counts as async if the target does, and leads look-ups and `unwrap` to the target.
 */
export function asWrapperOf(target: AnyFunction, wrapper: AnyFunction): AnyFunction {
  Reflect.deleteProperty(wrapper, 'name');
  const result = inheritFunction(target, wrapper);
  recordTarget(result, target);
  return Object.setPrototypeOf(result, Object.getPrototypeOf(target));
}

/**
 * Copies the properties and metadata of the class `old`, and its members' metadata, to
 * `replacement`.
 */
export function inheritClass(old: AnyFunction, replacement: AnyFunction): void {
  copyMetadataAndProperties(old, replacement);
  if (!replacement.prototype) return;
  for (const member of [old, old.prototype].flatMap(Reflect.ownKeys)) {
    // Some libraries keep an instance member's metadata on the class.
    copyMetadata(old, replacement, member);
    copyMetadata(old.prototype, replacement.prototype, member);
  }
}
