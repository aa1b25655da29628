// The dry run of `delete` and `clear` on a Map or Set. A removed key can only be added back at the
// end, where a running loop would meet it again. So the key is removed from a copy, and for the
// length of the check the collection gets own members that answer from that copy.

import { isMap, isSet } from './built-ins.js';
import type { Collection } from './stand-in.js';

function memberKeysOf(real: Collection): PropertyKey[] {
  return Reflect.ownKeys(isMap(real) ? Map.prototype : Set.prototype).filter(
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

/** Whether the call is a removal, and from a collection that can be made to answer from a copy. */
export function canPretend(real: object, method: PropertyKey): real is Collection {
  if (method !== 'delete' && method !== 'clear') return false;
  if (!(isMap(real) || isSet(real)) || !Object.isExtensible(real)) return false;
  return !overridesAny(real, memberKeysOf(real));
}

/** Makes a collection answer from the copy, and returns the function that ends that. */
export function pretendRemoval(real: Collection, copy: Collection): () => void {
  const members = memberKeysOf(real);
  for (const name of members) {
    const member = Reflect.get(copy, name);
    const value = typeof member === 'function' ? member.bind(copy) : member;
    Object.defineProperty(real, name, { value, configurable: true });
  }
  return () => {
    for (const name of members.reverse()) Reflect.deleteProperty(real, name);
  };
}
