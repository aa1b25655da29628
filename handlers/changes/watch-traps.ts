// The traps with which `Watch` detects changes inside an object, and reports them to the listeners.

import { type Traps, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { isMap } from './built-ins.js';
import { callAndCheck } from './call-and-check.js';
import { recordChange } from './history.js';
import { Holders } from './holders.js';
import { changedKeys, hasSetter, ownValues, tryGet } from './properties.js';

/** What a `Watch` listener is told. */
export interface Change {
  /** The keys from the watched value down to what changed. */
  path: unknown[];
  value: unknown;
  previous: unknown;
}

export interface Watcher {
  notify(change: Change): void;
}

export const watched = /* @__PURE__ */ new Holders<Watcher>();

/**
 * For each object in a call whose writes no trap sees: its properties as last reported, and how
 * many such calls are running.
 */
const reported = new Map<object, { values: Map<PropertyKey, unknown>; calls: number }>();

/** Notifies every listener, even if an earlier listener throws. The first error is then rethrown. */
function notifyAll(real: object, changeAt: (path: unknown[]) => Change): void {
  const holdings = watched.holdingsOf(real);
  let failure: { error: unknown } | undefined;
  for (const { root, path } of holdings) {
    try {
      root.guard.notify(changeAt(path));
    } catch (error) {
      failure ??= { error };
    }
  }
  if (failure) throw failure.error;
}

function reportProperty(real: object, key: PropertyKey, previous: unknown, value: unknown): void {
  watched.replace(real, key, previous, value);
  const known = reported.get(real)?.values;
  if (known && ownValues(real).has(key)) known.set(key, value);
  else known?.delete(key);
  notifyAll(real, (path) => {
    path.push(key);
    return { path, value, previous };
  });
}

function isSame(a: unknown, b: unknown): boolean {
  return (
    Object.is(a, b) || (isNonFunctionObject(a) && isNonFunctionObject(b) && unwrap(a) === unwrap(b))
  );
}

/** Runs a write to one property, and reports it if the property changed. */
function observe(real: object, key: PropertyKey, change: () => boolean): boolean {
  const existed = key in real;
  const previous = tryGet(real, key);
  if (!change()) return false;
  const value = tryGet(real, key);
  const exists = key in real;
  if (exists !== existed || !isSame(value, previous)) reportProperty(real, key, previous, value);
  return true;
}

/**
 * Makes a call that may write to the real object without any trap running, and reports the
 * differences.
 */
function observeUntrapped(real: object, call: () => unknown): unknown {
  const known = reported.get(real) ?? { values: ownValues(real), calls: 0 };
  known.calls++;
  reported.set(real, known);
  const reportChanges = (): void => {
    const now = ownValues(real);
    for (const key of changedKeys(known.values, now)) {
      reportProperty(real, key, known.values.get(key), now.get(key));
    }
  };
  const finish = (): void => {
    known.calls--;
    if (!known.calls) reported.delete(real);
  };
  return callAndCheck(call, reportChanges, finish);
}

/** A change whose `previous` is made when it is first read. */
function lazyChange(path: unknown[], value: object, makePrevious: () => unknown): Change {
  let made: { previous: unknown } | undefined;
  return {
    path,
    value,
    get previous(): unknown {
      made ??= { previous: makePrevious() };
      return made.previous;
    },
    set previous(previous: unknown) {
      made = { previous };
    },
  };
}

function setThroughSetter(
  target: object,
  key: PropertyKey,
  value: unknown,
  receiver: unknown,
): boolean {
  const real = unwrap(target);
  const write = (): boolean => Reflect.set(target, key, value, receiver);
  return observe(real, key, () => observeUntrapped(real, write) as boolean);
}

/** The traps of every watched object. */
export const WATCH_TRAPS: Traps<object> = {
  nested: (value, parent, key) => watched.nested(value, parent, key),
  set(target, key, value, receiver) {
    const real = unwrap(target);
    if (unwrap(receiver) !== real) return Reflect.set(target, key, value, receiver);
    const own = Object.getOwnPropertyDescriptor(real, key);
    if (!own?.writable && hasSetter(real, key)) {
      return setThroughSetter(target, key, value, receiver);
    }
    if (own?.writable && target === real && !ArrayBuffer.isView(real) && key !== 'length') {
      // Fast path: a writable own property and no inner proxy, so the write cannot fail or be
      // altered.
      (real as Record<PropertyKey, unknown>)[key] = value;
      if (!isSame(value, own.value)) reportProperty(real, key, own.value, value);
      return true;
    }
    const write = (): boolean => Reflect.set(target, key, value);
    if (!ArrayBuffer.isView(real)) return observe(real, key, write);
    // The write is recorded too, because the `previous` of an earlier change is made by undoing all
    // the later ones.
    return observe(real, key, () => {
      let isDone = false;
      recordChange(real, key, [], () => {
        isDone = write();
      });
      return isDone;
    });
  },
  defineProperty: (target, key, descriptor) =>
    observe(unwrap(target), key, () => Reflect.defineProperty(target, key, descriptor)),
  deleteProperty: (target, key) =>
    observe(unwrap(target), key, () => Reflect.deleteProperty(target, key)),
  realCall: (target, _key, _args, proceed) => observeUntrapped(unwrap(target), proceed),
  mutate(target, key, args, proceed) {
    // An array's methods write through the proxy, and are reported write by write.
    if (Array.isArray(target)) return proceed();
    const real = unwrap(target);
    const replaced = isMap(real) ? Map.prototype.get.call(real, args[0]) : undefined;
    let result: unknown;
    const makePrevious = recordChange(real, key, args, () => {
      result = proceed();
    });
    if (!makePrevious) return result;
    watched.afterMutate(real, args[0], replaced);
    notifyAll(real, (path) => lazyChange(path, real, makePrevious));
    return result;
  },
};
