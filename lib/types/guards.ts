export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

export function isKey(value: unknown): value is PropertyKey {
  return typeof value === 'string' || typeof value === 'symbol' || typeof value === 'number';
}

/** A number as a key is the string, as it is to the language. */
export function toKey<Given>(key: Given): Exclude<Given, number> | string {
  return typeof key === 'number' ? String(key) : (key as Exclude<Given, number>);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}
