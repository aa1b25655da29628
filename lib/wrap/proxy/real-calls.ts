// Calls a method on the real object, and keeps raw objects from leaking out through it.

import { unwrap } from '../../core/registry/values.js';
import type { AnyFunction, Key } from '../../core/types/model.js';
import { holdsNoObjects, isCollectionMethod } from '../classes/built-in-methods.js';
import type { MethodOwner } from './method-owner.js';
import { type Family, tie, unwrapIncoming } from './ties.js';

type Call = (args: unknown[]) => unknown;
type Entry = [key: unknown, value: unknown];

const SET_OPERATIONS =
  /^(union|intersection|(symmetricD|d)ifference|is(Sub|Super)setOf|isDisjointFrom)$/;

const wrappedCallbacks = /* @__PURE__ */ new WeakMap<Family, WeakMap<object, AnyFunction>>();

function mapIterator<Item>(
  source: Iterator<Item>,
  convert: (item: Item) => unknown,
): Iterator<unknown> {
  const iterator = Object.create(Object.getPrototypeOf(source));
  const next = (): IteratorResult<unknown> => {
    const step = source.next();
    return step.done ? step : { value: convert(step.value), done: false };
  };
  return Object.defineProperty(iterator, 'next', {
    value: next,
    writable: true,
    configurable: true,
  });
}

/**
 * Wraps a callback so that it gets proxies for its `this` and arguments. A callback always gets the
 * same wrapper within a family, so that `off(listener)` finds what `on(listener)` has added.
 */
function wrapCallback(owner: MethodOwner, callback: AnyFunction): AnyFunction {
  const known = wrappedCallbacks.get(owner.family) ?? new WeakMap();
  const wrapValue = (value: unknown): unknown => owner.wrapOutgoing(value);
  const wrapped =
    known.get(callback) ??
    new Proxy(callback, {
      apply: (code, self, args) => Reflect.apply(code, wrapValue(self), args.map(wrapValue)),
    });
  wrappedCallbacks.set(owner.family, known.set(callback, wrapped));
  return tie(wrapped, callback, owner);
}

/**
 * Calls `union` or a similar method on a copy that holds the elements' proxies, so the new set is
 * not wrapped itself but leaks no raw element. The other set may hold an element raw or proxied.
 */
function setOperation(owner: MethodOwner, method: AnyFunction): Call {
  return ([given]) => {
    const elements = new Set(owner.proxy as Set<unknown>);
    const byReal = new Map(Array.from(elements, (element) => [unwrap(element), element]));
    const other = given as Set<unknown>;
    if (!other?.has || !other.keys) return unwrap(method).call(elements, other);
    return unwrap(method).call(elements, {
      size: other.size,
      has: (element: unknown) => other.has(element) || other.has(unwrap(element)),
      keys: () => mapIterator(other.keys(), (element) => byReal.get(unwrap(element)) ?? element),
    });
  };
}

function collectionCall(owner: MethodOwner, method: AnyFunction, key: Key): Call {
  const { target } = owner;
  const isMap = !!owner.traits.builtIn?.endsWith('Map');
  const wrapKey = (entryKey: unknown): unknown => owner.wrapOutgoing(entryKey);
  const wrapValue = ([entryKey, value]: Entry): unknown =>
    owner.wrapOutgoing(value, isMap ? entryKey : undefined);
  const wrapEntry = (entry: Entry): unknown[] => [wrapKey(entry[0]), wrapValue(entry)];

  if (key === 'forEach') {
    return ([visit, self]) => {
      if (typeof visit !== 'function') return method.call(target, visit);
      return method.call(target, (value: unknown, entryKey: unknown) =>
        visit.call(self, wrapValue([entryKey, value]), wrapKey(entryKey), owner.proxy),
      );
    };
  }
  if (key === 'entries' || (key === Symbol.iterator && isMap)) {
    return () => mapIterator(method.call(target), wrapEntry);
  }
  // A map's values are read with their keys, so that the `nested` trap learns those.
  if (key === 'values' && isMap) {
    return () => mapIterator((target as Map<unknown, unknown>).entries(), wrapValue);
  }
  if (key === 'values' || key === 'keys' || key === Symbol.iterator) {
    return () => mapIterator(method.call(target), wrapKey);
  }
  if (SET_OPERATIONS.test(String(key))) return setOperation(owner, method);
  const reads = String(key).startsWith('get');
  return (args) => {
    // `withStoredKey` has already converted the first argument, the key.
    const stored = args.map((arg, position) =>
      position ? unwrapIncoming(owner.family, arg) : arg,
    );
    const result = method.apply(target, stored);
    return result === target
      ? owner.proxy
      : owner.wrapOutgoing(result, reads ? args[0] : undefined);
  };
}

/** For a built-in that holds no objects: wraps only the target, and views of the same buffer. */
function primitiveHolderCall(owner: MethodOwner, method: AnyFunction): Call {
  const { target } = owner;
  const wrapValue = (value: unknown): unknown => (value === target ? owner.proxy : value);
  const wrapIfCallback = (arg: unknown): unknown =>
    typeof arg === 'function'
      ? function (this: unknown, ...given: unknown[]) {
          return arg.apply(this, given.map(wrapValue));
        }
      : arg;
  return (args) => {
    const result = method.apply(target, args.map(wrapIfCallback));
    const sharesMemory =
      result !== target &&
      ArrayBuffer.isView(unwrap(result)) &&
      result.buffer === Reflect.get(unwrap(target), 'buffer');
    return sharesMemory ? owner.wrapOutgoing(result) : wrapValue(result);
  };
}

function generalCall(owner: MethodOwner, method: AnyFunction): Call {
  const { family, target } = owner;
  const wrapIfCallback = (arg: unknown): unknown =>
    typeof arg === 'function' && family.settings.deep
      ? wrapCallback(owner, arg as AnyFunction)
      : arg;
  return (args) => {
    const result = method.apply(target, args.map(wrapIfCallback));
    if (result === target) return owner.proxy;
    return typeof result === 'function'
      ? unwrapIncoming(family, result)
      : owner.wrapOutgoing(result);
  };
}

export function realCaller(owner: MethodOwner, method: AnyFunction, key: Key): Call {
  const { family, target, traits } = owner;
  if (traits.builtIn === 'Promise' && family.settings.deep && key in Promise.prototype) {
    return (args) => {
      const wrapped = (target as Promise<unknown>).then((value) => owner.wrapOutgoing(value));
      return unwrap(method).apply(wrapped, args);
    };
  }
  if (isCollectionMethod(traits, key)) return collectionCall(owner, method, key);
  const call = holdsNoObjects(traits)
    ? primitiveHolderCall(owner, method)
    : generalCall(owner, method);
  return (args) => call(args.map((arg) => unwrapIncoming(family, arg)));
}
