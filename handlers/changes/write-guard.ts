// Traps that let a change through only if every validated value that holds the object allows its
// result. Most changes are rehearsed on the real object and taken back first, so that no other wrap
// sees one that is refused.

import { type Schema, type Traps, unwrap } from 'attribute-handlers';
import { isMap } from './built-ins.js';
import { callAndCheck } from './call-and-check.js';
import { contentsOf } from './contents.js';
import { Holders } from './holders.js';
import type { Holding } from './paths.js';
import { hasSetter, isForInheritor, tryGet } from './properties.js';
import { saveDeepState, saveProperty, saveState } from './saved-state.js';

export interface Validator {
  readonly schema: Schema;
  /** Throws if the whole value, as it is now, is not allowed. */
  verify(whole: unknown): void;
  /** The error for a change that could not be taken back. */
  undoError(): Error;
}

export const validated = /* @__PURE__ */ new Holders<Validator>((a, b) => a.schema === b.schema);

/** Objects in the middle of an allowed call, whose steps need not be valid one by one. */
const inMutator = new Set<object>();

/** For each call under way that no trap sees, how to go back to the last state that was allowed. */
const untrappedCalls = new Set<{ real: object; restore(): void }>();

type Holdings = Holding<Validator>[];

function verifyAll(holdings: Holdings): void {
  for (const { root } of holdings) root.guard.verify(root.real.value);
}

/** What has been removed from a non-extensible object cannot be put back. */
function requireUndoableRemoval(real: object, [first]: Holdings): void {
  if (!first) return;
  const isIrreversible = !Object.isExtensible(real) && !Object.isSealed(real);
  if (isIrreversible) throw first.root.guard.undoError();
}

/** `key` is given for a change to just that property. */
function dryRun(real: object, change: () => unknown, key?: PropertyKey): void {
  const holdings = inMutator.has(real) ? [] : validated.holdingsOf(real);
  if (!holdings.length) return;
  const mayShorten = Array.isArray(real) && (key === undefined || key === 'length');
  if (mayShorten) requireUndoableRemoval(real, holdings);
  const restore = key === undefined ? saveState(real) : saveProperty(real, key);
  try {
    change();
    verifyAll(holdings);
  } finally {
    restore();
  }
}

function dryRunDelete(real: object, key: PropertyKey): void {
  if (inMutator.has(real)) return;
  requireUndoableRemoval(real, validated.holdingsOf(real));
  const restoreKeyOrder = saveState(real);
  try {
    dryRun(real, () => Reflect.deleteProperty(real, key), key);
  } catch (error) {
    restoreKeyOrder();
    throw error;
  }
}

/**
 * An async method may be under way while other code makes an allowed change. If that method is then
 * refused, it is to go back to the state after this change, and not to the one at its start.
 */
function updateRestorePoints(): void {
  for (const call of untrappedCalls) call.restore = saveDeepState(call.real);
}

/** Makes an allowed change to one property. */
function commit(real: object, key: PropertyKey, change: () => boolean): boolean {
  const previous = Object.getOwnPropertyDescriptor(real, key)?.value;
  const isDone = change();
  validated.replace(real, key, previous, Object.getOwnPropertyDescriptor(real, key)?.value);
  if (!inMutator.has(real)) updateRestorePoints();
  return isDone;
}

/** For a change that runs the program's code, which must not run twice: it is made, checked and undone. */
function applyOrRollBack(target: object, change: () => unknown, undo?: () => void): unknown {
  const real = unwrap(target);
  const holdings = validated.holdingsOf(real);
  if (!holdings.length) return change();
  const call = { real, restore: saveDeepState(real) };
  untrappedCalls.add(call);
  const check = (): void => {
    try {
      verifyAll(holdings);
    } catch (error) {
      undo?.();
      call.restore();
      throw error;
    }
    validated.relink(real);
    updateRestorePoints();
  };
  return callAndCheck(change, check, () => untrappedCalls.delete(call));
}

function runMutator(real: object, proceed: () => unknown): unknown {
  if (inMutator.has(real)) return proceed();
  inMutator.add(real);
  try {
    return proceed();
  } finally {
    inMutator.delete(real);
  }
}

export const WRITE_GUARD: Traps<object> = {
  nested: (value, parent, key) => validated.nested(value, parent, key),
  set(target, key, value, receiver) {
    if (isForInheritor(target, receiver)) return Reflect.set(target, key, value, receiver);
    const real = unwrap(target);
    const write = (): boolean => Reflect.set(target, key, value);
    if (hasSetter(real, key)) {
      const previous = tryGet(real, key);
      return applyOrRollBack(target, write, () => Reflect.set(real, key, previous)) as boolean;
    }
    dryRun(real, () => Reflect.set(real, key, value), key);
    return commit(real, key, write);
  },
  defineProperty(target, key, descriptor) {
    // Locking a property cannot be undone, and makes no difference to a schema.
    const { configurable: _configurable, writable: _writable, ...content } = descriptor;
    const real = unwrap(target);
    const unlocked = Object.hasOwn(real, key) ? content : { ...content, configurable: true };
    if (Object.keys(unlocked).length) {
      dryRun(real, () => Reflect.defineProperty(real, key, unlocked), key);
    }
    return commit(real, key, () => Reflect.defineProperty(target, key, descriptor));
  },
  deleteProperty(target, key) {
    const real = unwrap(target);
    dryRunDelete(real, key);
    return commit(real, key, () => Reflect.deleteProperty(target, key));
  },
  setPrototypeOf: (target, prototype) =>
    applyOrRollBack(target, () => Reflect.setPrototypeOf(target, prototype)) as boolean,
  realCall: (target, _key, _args, proceed) => applyOrRollBack(target, proceed),
  mutate(target, key, args, proceed) {
    const real = unwrap(target);
    if (!Array.isArray(real) && !contentsOf(real)) return proceed();
    const call = (): unknown => runMutator(real, proceed);
    const takesCallback = (key === 'sort' && args.length > 0) || key === 'getOrInsertComputed';
    if (takesCallback) return applyOrRollBack(target, call);
    dryRun(real, () => Reflect.apply(Reflect.get(real, key), real, args));
    const replaced = isMap(real) ? Map.prototype.get.call(real, args[0]) : undefined;
    const result = call();
    validated.afterMutate(real, args[0], replaced);
    updateRestorePoints();
    return result;
  },
};
