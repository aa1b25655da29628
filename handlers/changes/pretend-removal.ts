// The dry run of `delete` and `clear` on a Map or Set. A removed key can only be added back at the
// end, where a running loop would meet it again. So the key is removed from a copy, and for the
// length of the check the collection gets own members that answer from that copy.

import { isMap, isSet } from './built-ins.js';

function memberKeysOf(copy: object): PropertyKey[] {
  return Reflect.ownKeys(Object.getPrototypeOf(copy)).filter(
    (key) => key !== 'constructor' && key !== Symbol.toStringTag,
  );
}

/** Whether the collection or a subclass has one of these members, which `super` would get past. */
function overridesAny(real: object, keys: PropertyKey[]): boolean {
  // The chain ends with the built-in's prototype, and then that of `Object`.
  const chain: object[] = [];
  for (let each = real; each; each = Object.getPrototypeOf(each)) chain.push(each);
  return chain.slice(0, -2).some((each) => keys.some((key) => Object.hasOwn(each, key)));
}

/**
 * Makes a collection look as it would after this call, and returns the function that ends that.
 * Returns `undefined`, and does nothing, for any other call or if the collection does not allow it.
 */
export function pretendRemoval(
  real: object,
  method: PropertyKey,
  key: unknown,
): (() => void) | undefined {
  if (method !== 'delete' && method !== 'clear') return undefined;
  if (!(isMap(real) || isSet(real)) || !Object.isExtensible(real)) return undefined;
  const copy = isMap(real) ? new Map(real) : new Set(real);
  const members = memberKeysOf(copy);
  if (overridesAny(real, members)) return undefined;
  copy[method](key);
  for (const name of members) {
    const member = Reflect.get(copy, name);
    const value = typeof member === 'function' ? member.bind(copy) : member;
    Object.defineProperty(real, name, { value, configurable: true });
  }
  return () => {
    for (const name of members.reverse()) Reflect.deleteProperty(real, name);
  };
}
