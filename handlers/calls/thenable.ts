export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Of any realm. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && Reflect.get(value, Symbol.toStringTag) === 'Promise';
}
