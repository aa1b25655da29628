// Calls a method on the real object, and keeps raw objects from leaking out through it.

import { unwrap } from '../../registry/values.js';
import type { AnyFunction, Key } from '../../types/model.js';
import type { Traits } from '../classes/traits.js';
import { isFlat } from '../classes/traits.js';
import type { Tree } from './tree.js';

interface RealCall {
  tree: Tree;
  target: object;
  traits: Traits;
  method: AnyFunction;
  key: Key;
}

type Entry = [key: unknown, value: unknown];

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

/** The form, raw or wrapped, in which a collection holds this key. */
function storedKey({ tree, target }: RealCall, key: unknown): unknown {
  const proxy = tree.proxies.get(key as object) ?? tree.stacked.get(key as object);
  return proxy && (unwrap(target) as Set<unknown>).has(proxy) ? proxy : key;
}

function callCollection(call: RealCall, args: unknown[]): unknown {
  const { tree, target, traits, method, key } = call;
  const isMap = !!traits.builtIn?.endsWith('Map');
  const liftKey = (entryKey: unknown): unknown => tree.lift(entryKey, target);
  const liftValue = ([entryKey, value]: Entry): unknown =>
    tree.lift(value, target, isMap ? entryKey : undefined);
  const liftEntry = (entry: Entry): unknown[] => [liftKey(entry[0]), liftValue(entry)];

  const [first, ...rest] = args;
  if (key === 'forEach' && typeof first === 'function') {
    return method.call(target, (value: unknown, entryKey: unknown) =>
      first.call(rest[0], liftValue([entryKey, value]), liftKey(entryKey), liftKey(target)),
    );
  }
  if (key === 'entries' || (key === Symbol.iterator && isMap)) {
    return mapIterator(method.call(target), liftEntry);
  }
  // A map's values are read with their keys, so that the `nested` trap learns those.
  if (key === 'values' && isMap) {
    return mapIterator((target as Map<unknown, unknown>).entries(), liftValue);
  }
  if (key === 'values' || key === 'keys' || key === Symbol.iterator) {
    return mapIterator(method.call(target), liftKey);
  }
  const result = method.apply(target, args.length ? [storedKey(call, first), ...rest] : []);
  return tree.lift(result, target, String(key).startsWith('get') ? first : undefined);
}

function callFlat({ tree, target, method }: RealCall, args: unknown[]): unknown {
  const lift = (value: unknown): unknown => (value === target ? tree.lift(value, target) : value);
  const withLiftedSelf = (arg: unknown): unknown =>
    typeof arg === 'function'
      ? function (this: unknown, ...given: unknown[]) {
          return arg.apply(this, given.map(lift));
        }
      : arg;
  const result = method.apply(target, args.map(withLiftedSelf));
  const sharesMemory =
    ArrayBuffer.isView(result) && result.buffer === Reflect.get(unwrap(target), 'buffer');
  return sharesMemory ? tree.lift(result, target) : lift(result);
}

function callOther({ tree, target, method }: RealCall, args: unknown[]): unknown {
  const guard = (arg: unknown): unknown =>
    typeof arg === 'function' && tree.settings.deep
      ? tree.liftingCallback(arg as AnyFunction, target)
      : arg;
  const result = method.apply(target, args.map(guard));
  return typeof result === 'function' ? tree.lower(result) : tree.lift(result, target);
}

export function callOnReal(call: RealCall, given: unknown[]): unknown {
  const { tree, target, traits, method, key } = call;
  const { builtIn = '' } = traits;
  if (builtIn === 'Promise' && tree.settings.deep && key in Promise.prototype) {
    const lifted = (target as Promise<unknown>).then((value) => tree.lift(value, target));
    return unwrap(method).apply(lifted, given);
  }
  const args = given.map((arg) => tree.lower(arg));
  const isCollectionMethod =
    /^(Weak)?(Map|Set)$/.test(builtIn) && key in Reflect.get(globalThis, builtIn).prototype;
  if (isCollectionMethod) return callCollection(call, args);
  return isFlat(traits) ? callFlat(call, args) : callOther(call, args);
}
