/** An object or a function: whatever can have properties, or be a key of a WeakMap. */
export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** An object that is not a function. */
export function isData(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Unlike `instanceof`, this also knows the promises of another realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && Reflect.get(value, Symbol.toStringTag) === 'Promise';
}
