import { unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';

/** Whether two values are the same, behind any proxies. */
export function isSame(a: unknown, b: unknown): boolean {
  return (
    Object.is(a, b) || (isNonFunctionObject(a) && isNonFunctionObject(b) && unwrap(a) === unwrap(b))
  );
}

/**
 * Reads a property, or gives `undefined` if its getter throws, as a getter may before the first
 * write.
 */
export function tryGet(real: object, key: PropertyKey): unknown {
  try {
    return Reflect.get(real, key);
  } catch {
    return undefined;
  }
}

/** Whether assigning to the property with this own descriptor can neither fail nor do anything else. */
export function isPlainValue(
  real: object,
  key: PropertyKey,
  own: PropertyDescriptor | undefined,
): own is PropertyDescriptor {
  return !!own?.writable && key !== 'length' && !ArrayBuffer.isView(real);
}

export function hasSetter(object: object | null, key: PropertyKey): boolean {
  if (!object) return false;
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor ? !!descriptor.set : hasSetter(Object.getPrototypeOf(object), key);
}

/** The values of an object's own data properties. No getter is called. */
export function ownValues(real: object): Map<PropertyKey, unknown> {
  const values = new Map<PropertyKey, unknown>();
  for (const key of ArrayBuffer.isView(real) ? [] : Reflect.ownKeys(real)) {
    const descriptor = Object.getOwnPropertyDescriptor(real, key);
    if (descriptor && 'value' in descriptor) values.set(key, descriptor.value);
  }
  return values;
}

export function changedKeys(
  before: Map<PropertyKey, unknown>,
  after: Map<PropertyKey, unknown>,
): PropertyKey[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (key) => before.has(key) !== after.has(key) || !Object.is(before.get(key), after.get(key)),
  );
}
