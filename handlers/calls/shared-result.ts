// Lets all callers of a memoized function share one promise or other thenable.

import type { AnyFunction } from 'attribute-handlers';
import { isPromise, isThenable } from '../../lib/core/utils/guards.js';

interface Observer {
  onStart?(): void;
  onValue?(value: unknown): void;
  onRejection(): void;
}

const PROMISE_METHODS: PropertyKey[] = ['then', 'catch', 'finally'];

/**
 * Reports the outcome to `observer`. Returns a new promise, so that an unhandled rejection is still
 * reported.
 */
function observed(thenable: PromiseLike<unknown>, observer: Observer): PromiseLike<unknown> {
  observer.onStart?.();
  return (isPromise(thenable) ? thenable : Promise.resolve(thenable)).then(
    (value) => {
      observer.onValue?.(value);
      return value;
    },
    (error) => {
      observer.onRejection();
      throw error;
    },
  );
}

/**
 * Whether the thenable has a member that a plain promise lacks. Compares with a new promise, since
 * Node may put its own keys on each.
 */
function hasExtraMembers(thenable: object): boolean {
  const blank = Promise.resolve();
  let each = thenable;
  while (each && each !== Promise.prototype) {
    if (Reflect.ownKeys(each).some((key) => !(key in blank))) return true;
    each = Object.getPrototypeOf(each);
  }
  return false;
}

/** Such an object is not used as a proxy's target: a `get` trap may not replace a frozen method. */
function hasNonConfigurableMethod(object: object): boolean {
  return Reflect.ownKeys(object).some((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    return !descriptor?.configurable && typeof descriptor?.value === 'function';
  });
}

/** A proxy with all the thenable's members. The thenable's `then` is called once, for all callers. */
function proxyWithMembers(
  thenable: PromiseLike<unknown>,
  observer: Observer,
): PromiseLike<unknown> {
  // A promise is already running. A lazy thenable, such as a query builder, must not start until
  // awaited.
  let promise = isPromise(thenable) ? observed(thenable, observer) : undefined;

  function promiseMethod(key: PropertyKey): AnyFunction {
    return (...args) => {
      promise ??= observed(thenable, observer);
      return Reflect.get(promise, key).apply(promise, args);
    };
  }

  /**
   * Calls a method on the real thenable, since the method may need private members. A caller may
   * await only the method's result, as in `await query().where(...)`, so its rejection is observed
   * too.
   */
  function callMethod(method: AnyFunction, self: unknown, args: unknown[]): unknown {
    const result = method.apply(self === proxy ? thenable : self, args);
    if (!isThenable(result)) return result;
    if (!isPromise(thenable)) return shareThenable(result, { onRejection: observer.onRejection });
    // The caller gets any rejection through `result`, so our own promise must not report it as unhandled.
    promise?.then(undefined, () => {});
    return result;
  }

  const proxy = new Proxy(hasNonConfigurableMethod(thenable) ? Object.create(thenable) : thenable, {
    get(_target, key) {
      if (PROMISE_METHODS.includes(key)) return promiseMethod(key);
      const member = Reflect.get(thenable, key);
      const isMethod = typeof member === 'function' && key !== 'constructor';
      return isMethod ? new Proxy(member, { apply: callMethod }) : member;
    },
    set: (_target, key, value) => Reflect.set(thenable, key, value),
  });
  return proxy;
}

export function shareThenable(
  thenable: PromiseLike<unknown>,
  observer: Observer,
): PromiseLike<unknown> {
  return hasExtraMembers(thenable)
    ? proxyWithMembers(thenable, observer)
    : observed(thenable, observer);
}
