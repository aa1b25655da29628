// `utils/` has the helpers that `handlers/` needs too. They import nothing and keep no shared state,
// because the build puts a copy into each entry point.

/** An object or a function: whatever can have properties, or be a key of a WeakMap. */
export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** An object that is not a function. */
export function isNonFunctionObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Unlike `instanceof`, this also knows the promises of another realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && Reflect.get(value, Symbol.toStringTag) === 'Promise';
}

export function isKey(value: unknown): value is PropertyKey {
  return typeof value === 'string' || typeof value === 'symbol' || typeof value === 'number';
}

/** Converts a numeric key to a string, as JavaScript does for property keys. */
export function toKey<Given>(key: Given): Exclude<Given, number> | string {
  return typeof key === 'number' ? String(key) : (key as Exclude<Given, number>);
}

/** In milliseconds. A timer that is given more than this overflows, and fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;
