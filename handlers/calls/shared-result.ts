// What the callers of a memoized function get for a promise or another thenable.

import type { AnyFunction } from 'attribute-handlers';
import { isPromise, isThenable } from '../../lib/core/utils/guards.js';

interface Observer {
  onStart?(): void;
  onValue?(value: unknown): void;
  onRejection(): void;
}

const PROMISE_METHODS: PropertyKey[] = ['then', 'catch', 'finally'];

/** A new promise, so that a rejection which no caller handles is still reported. */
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

/** Whether it has anything that a promise lacks. Node may put keys of its own on every new promise. */
function hasExtraMembers(thenable: object): boolean {
  const blank = Promise.resolve();
  let each = thenable;
  while (each && each !== Promise.prototype) {
    if (Reflect.ownKeys(each).some((key) => !(key in blank))) return true;
    each = Object.getPrototypeOf(each);
  }
  return false;
}

/** Whether it has a fixed method of its own. The engine forbids a proxy of it to hand out another. */
function hasNonConfigurableMethod(object: object): boolean {
  return Reflect.ownKeys(object).some((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    return !descriptor?.configurable && typeof descriptor?.value === 'function';
  });
}

/** The thenable with all its members, but its `then` is called once, for all who wait. */
function proxyWithMembers(
  thenable: PromiseLike<unknown>,
  observer: Observer,
): PromiseLike<unknown> {
  // A promise is under way already. A query builder starts when it is awaited, and must not before.
  let promise = isPromise(thenable) ? observed(thenable, observer) : undefined;

  function promiseMethod(key: PropertyKey): AnyFunction {
    return (...args) => {
      promise ??= observed(thenable, observer);
      return Reflect.get(promise, key).apply(promise, args);
    };
  }

  /**
   * Calls a method on the real thenable, since it may need private members. A caller may await only
   * what the method returns, as in `await query().where(...)`, so a rejection of that counts too.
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
