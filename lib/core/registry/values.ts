import { sourceOf } from '../reflection.js';
import type { ValueTables } from '../release-registry.js';
import type { AnyFunction, ReferentType, Scalar } from '../types/model.js';
import { isObject } from '../utils/guards.js';
import { registry } from './state.js';

/** The part of the registry that all loaded releases share. */
export const valueTables: ValueTables = registry;

/**
 * Boxes a value, so that a primitive can carry attributes.
 *
 * @example
 * const Counter = ATTR({ name: 'Counter', types: ['SCALAR'], phases: [] });
 * const hits = attach(scalar(0), Counter());
 * console.log(hits.value, Counter.has(hits)); // 0 true
 */
export function scalar<Value>(value: Value): Scalar<Value> {
  return asScalar({ value });
}

export function asScalar<Value>(box: { value: Value }): Scalar<Value> {
  registry.scalars.add(box);
  return box as Scalar<Value>;
}

type Properties = Record<PropertyKey, unknown>;

export function propertyScalar(owner: object, key: PropertyKey): Scalar {
  return asScalar({
    get value(): unknown {
      return (owner as Properties)[key];
    },
    set value(value: unknown) {
      (owner as Properties)[key] = value;
    },
  });
}

/**
 * The original value inside all the proxies that `wrap` added. Any other value comes back as it is.
 *
 * @example
 * const Plain = wrap({ name: 'Plain' }, () => ({}));
 * const list = [1];
 * console.log(unwrap(Plain()(list)) === list); // true
 */
export function unwrap<Value>(value: Value): Value {
  const inner = targetOf(value);
  return inner ? unwrap(inner as Value) : value;
}

/** The direct target of one of our proxies or wrapper classes. */
export function targetOf(value: unknown): object | undefined {
  return registry.wrapped.get(value as object);
}

export function recordTarget(proxy: object, target: object): void {
  registry.wrapped.set(proxy, target);
}

export function isClass(value: unknown): boolean {
  if (typeof value !== 'function' || !value.prototype) return false;
  // A class compiled to ES5 looks like a function, unless it already has attributes as a class.
  if (registry.packages.get(value.prototype)?.subjects.size) return true;
  if (Object.getOwnPropertyDescriptor(value, 'prototype')?.writable) return false;
  // Freezing makes a plain function's `prototype` read-only too.
  return !Object.isFrozen(value) || /^class\b/.test(sourceOf(unwrap(value) as AnyFunction));
}

/**
 * The type that an attribute sees for a value, or `undefined` for a primitive.
 *
 * @example
 * console.log(reftype([]), reftype(class {}), reftype(scalar(1))); // ARRAY CLASS SCALAR
 */
export function reftype(value: unknown): Exclude<ReferentType, 'FIELD'> | undefined {
  if (!isObject(value)) return undefined;
  if (typeof value === 'function') return isClass(value) ? 'CLASS' : 'CODE';
  if (Array.isArray(value)) return 'ARRAY';
  return registry.scalars.has(value) ? 'SCALAR' : 'HASH';
}
