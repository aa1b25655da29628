export { isData, isObject, isThenable } from '../../handlers/common/guards.js';

export function isKey(value: unknown): value is PropertyKey {
  return typeof value === 'string' || typeof value === 'symbol' || typeof value === 'number';
}

/** A number as a key is the string, as it is to the language. */
export function toKey<Given>(key: Given): Exclude<Given, number> | string {
  return typeof key === 'number' ? String(key) : (key as Exclude<Given, number>);
}
