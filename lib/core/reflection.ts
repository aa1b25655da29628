// Reads the descriptors, names and source text of functions and objects.

import type { AnyFunction } from './types/model.js';
import { isObject } from './utils/guards.js';

export function sourceOf(code: AnyFunction): string {
  return Function.prototype.toString.call(code);
}

/** The descriptor that `owner` has or inherits for a key. */
export function findDescriptor(
  owner: object | null,
  key: PropertyKey,
): PropertyDescriptor | undefined {
  if (!owner) return undefined;
  return (
    Object.getOwnPropertyDescriptor(owner, key) ?? findDescriptor(Object.getPrototypeOf(owner), key)
  );
}

/**
 * The value of a data property. Under `--frozen-intrinsics` a built-in's property is a getter,
 * which has the value as `get.value`.
 */
export function dataValueOf(descriptor: PropertyDescriptor | undefined): unknown {
  return descriptor?.value ?? (descriptor?.get as { value?: unknown } | undefined)?.value;
}

export function isPrototype(value: unknown): boolean {
  return (
    isObject(value) && Object.hasOwn(value, 'constructor') && value.constructor?.prototype === value
  );
}

/** The name of a function or class, or `ANON`. A static member may make `name` a non-string. */
export function nameOf({ name }: { name: unknown }): string {
  return (typeof name === 'string' && name) || 'ANON';
}
