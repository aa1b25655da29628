// The traps with which `Validate` allows a change only if every validated value that holds the
// object stays valid. Most changes get a dry run (made on the real object, checked and undone), so
// that no other wrap sees a refused change.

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
  /** The error for a change that is refused because its dry run could not be undone. */
  undoError(): Error;
}

export const validated = /* @__PURE__ */ new Holders<Validator>((a, b) => a.schema === b.schema);

/** Objects on which a built-in mutator is running. Its individual writes are not validated. */
const inMutator = new Set<object>();

/** For each running call whose writes no trap sees, how to restore the last valid state. */
const untrappedCalls = new Set<{ real: object; restore(): void }>();

type Holdings = Holding<Validator>[];

function verifyAll(holdings: Holdings): void {
  for (const { root } of holdings) root.guard.verify(root.real.value);
}

/** Throws for a non-extensible object, to which a removed property could not be added back. */
function requireUndoableRemoval(real: object, [first]: Holdings): void {
  if (!first) return;
  const isIrreversible = !Object.isExtensible(real) && !Object.isSealed(real);
  if (isIrreversible) throw first.root.guard.undoError();
}

/**
 * Makes the change, validates the result and undoes the change. Pass `key` if only that property
 * changes.
 */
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
 * Called after an allowed change. If an async method that is still running is later refused, its
 * rollback must keep this change, rather than return to the state at the method's start.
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

/**
 * Makes the change, validates the result, and rolls back if it is invalid. For changes that run
 * user code, such as a setter, which a dry run would call twice.
 */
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
    // The dry run leaves out `configurable` and `writable`: clearing them cannot be undone, and a
    // schema ignores them.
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
