// The traps with which `Validate` allows a change only if every validated value that holds the
// object stays valid. In a batch, the check waits for the batch's end. Otherwise most changes get a
// dry run (made on the real object, checked and undone), so that no other wrap sees a refused change.

import { type Traps, unwrap } from 'attribute-handlers';
import type { WithMemberTable } from '../../lib/core/utils/member-table.js';
import { isMap } from './built-ins.js';
import { hasContents } from './contents.js';
import { warnIfWriteMissesCopy } from './copied-objects.js';
import { asOneChange, currentTransaction, currentUndoLog } from './journal.js';
import { canPretend, pretendRemoval } from './pretend-removal.js';
import { hasSetter, isPlainValue } from './properties.js';
import { saveState } from './saved-state.js';
import { type Collection, copyOf, standIn } from './stand-in.js';
import { transact } from './transaction.js';
import { UndoLog } from './undo-log.js';
import { applyOrRollBack, updateRestorePoints } from './validated-calls.js';
import { ValidatedTable } from './validated-table.js';
import { sharesRoot, validated, verifyAtEnd, verifyNow } from './validators.js';

/** Objects on which a built-in mutator is running. Its individual writes get no dry run. */
const inMutator = new Set<object>();

/** Has `rehearse` save and change the real object. Then checks the result, and undoes the change. */
function dryRun(real: object, rehearse: (log: UndoLog) => void): void {
  const holdings = inMutator.has(real) ? [] : validated.holdingsOf(real);
  const validator = holdings[0]?.root.guard;
  if (!validator) return;
  // A dry run changes no links, so no holders have to be told of its undoing.
  const log = new UndoLog([], validator.undoError);
  try {
    rehearse(log);
    verifyNow(holdings);
  } finally {
    log.rollBack();
  }
}

/**
 * Changes one property. `save` saves what the change replaces, and `write` makes the change to the
 * object that it is given: the real one in a dry run, and then `target`.
 */
function changeProperty(
  target: object,
  key: PropertyKey,
  save: (log: UndoLog) => void,
  write: (object: object) => boolean,
  rehearse: (real: object) => unknown = write,
): boolean {
  const real = unwrap(target);
  const commit = (): boolean => {
    const previous = Object.getOwnPropertyDescriptor(real, key)?.value;
    const isDone = write(target);
    validated.replace(real, key, previous, Object.getOwnPropertyDescriptor(real, key)?.value);
    if (!inMutator.has(real)) updateRestorePoints(real);
    return isDone;
  };
  const transaction = currentTransaction();
  if (transaction) {
    save(transaction.undo);
    verifyAtEnd(transaction, real);
    return commit();
  }
  dryRun(real, (log) => {
    save(log);
    rehearse(real);
  });
  // The listener of an inner `Watch` waits for the new links, so that its own writes are checked.
  return target === real ? commit() : asOneChange(commit);
}

function setProperty(target: object, key: PropertyKey, value: unknown): boolean {
  const real = unwrap(target);
  const write = (object: object): boolean => Reflect.set(object, key, value);
  if (!hasSetter(real, key)) {
    return changeProperty(target, key, (log) => log.saveWrite(real, key, value), write);
  }
  const save = (log: UndoLog): void => log.saveSetter(real, key, value);
  return applyOrRollBack(real, save, () => write(target)) as boolean;
}

/** The fast path of `setProperty`, for a write that no inner wrap sees and that cannot fail. */
function setPlainValue(real: object, key: PropertyKey, previous: unknown, value: unknown): void {
  const properties = real as Record<PropertyKey, unknown>;
  const transaction = currentTransaction();
  if (transaction) {
    transaction.undo.saveValue(real, key, previous, value);
    verifyAtEnd(transaction, real);
  } else {
    dryRun(real, (log) => {
      log.saveValue(real, key, previous, value);
      properties[key] = value;
    });
  }
  properties[key] = value;
  validated.replace(real, key, previous, value);
  if (!inMutator.has(real)) updateRestorePoints(real);
}

/** The dry run of `delete` or `clear`. Returns false if a copy could not settle the matter. */
function rehearseRemoval(real: Collection, method: PropertyKey, key: unknown): boolean {
  const reduced = copyOf(real);
  Reflect.apply(Reflect.get(real, method), reduced, [key]);
  let isSettled = true;
  try {
    dryRun(real, (log) => {
      isSettled = standIn(log, real, reduced);
      log.add(pretendRemoval(real, reduced));
    });
    return isSettled;
  } catch (error) {
    if (takesCopy(real)) throw error;
  }
  dryRun(real, (log) => log.add(pretendRemoval(real, reduced)));
  return false;
}

/** A schema that goes by a collection's identity refuses even a copy that lacks nothing. */
function takesCopy(real: Collection): boolean {
  try {
    dryRun(real, (log) => standIn(log, real, copyOf(real)));
    return true;
  } catch {
    return false;
  }
}

function rehearseMutator(log: UndoLog, real: object, key: PropertyKey, args: unknown[]): void {
  if (Array.isArray(real)) {
    // No trap saves the writes to the real array. Any method may remove its last element.
    log.saveRemoval(real, `${real.length - 1}`);
    log.add(saveState(real));
  } else log.saveMutation(real, key, args);
  Reflect.apply(Reflect.get(real, key), real, args);
}

function runMutator(real: object, key: unknown, proceed: () => unknown): unknown {
  const replaced = isMap(real) ? Map.prototype.get.call(real, key) : undefined;
  const isOutermost = !inMutator.has(real);
  inMutator.add(real);
  try {
    return proceed();
  } finally {
    if (isOutermost) inMutator.delete(real);
    validated.afterMutate(real, key, replaced);
    updateRestorePoints(real);
  }
}

function mutate(real: object, key: PropertyKey, args: unknown[], proceed: () => unknown): unknown {
  const transaction = currentTransaction();
  if (transaction) {
    transaction.undo.saveMutation(real, key, args);
    verifyAtEnd(transaction, real);
  } else if (canPretend(real, key)) {
    const isAllowed = rehearseRemoval(real, key, args[0]);
    // The last resort, because undoing a removal makes a running loop meet keys again.
    if (!isAllowed) return transact(() => mutate(real, key, args, proceed));
  } else if (Array.isArray(real) || hasContents(real)) {
    dryRun(real, (log) => rehearseMutator(log, real, key, args));
  } else return proceed();
  return asOneChange(() => runMutator(real, args[0], proceed));
}

/** Whether the method calls the program's code, which a dry run would call a second time. */
function takesCallback(real: object, key: PropertyKey, args: unknown[]): boolean {
  if (key === 'getOrInsertComputed') return isMap(real);
  return key === 'sort' && args.length > 0 && (Array.isArray(real) || ArrayBuffer.isView(real));
}

export const WRITE_GUARD: Traps<object> & WithMemberTable<unknown> = {
  '~createMemberTable': () => new ValidatedTable(validated.nodes),
  nested: (value, parent, key) => validated.nested(value, parent, key),
  set(target, key, value, receiver) {
    const real = validated.assignedObject(target, receiver);
    if (!real) return Reflect.set(target, key, value, receiver);
    warnIfWriteMissesCopy(real);
    const own = Object.getOwnPropertyDescriptor(real, key);
    if (target !== real || !isPlainValue(real, key, own)) return setProperty(target, key, value);
    setPlainValue(real, key, own.value, value);
    return true;
  },
  defineProperty(target, key, descriptor) {
    const real = unwrap(target);
    currentUndoLog()?.refuseLocking(real, key, descriptor);
    // The dry run leaves out `configurable` and `writable`: clearing them cannot be undone, and a
    // schema ignores them.
    const { configurable: _configurable, writable: _writable, ...content } = descriptor;
    const unlocked = Object.hasOwn(real, key) ? content : { ...content, configurable: true };
    const write = (object: object): boolean => Reflect.defineProperty(object, key, descriptor);
    if (!Object.keys(unlocked).length && !currentUndoLog()) {
      const isDone = write(target);
      updateRestorePoints(real);
      return isDone;
    }
    const save = (log: UndoLog): void => log.saveWrite(real, key, descriptor.value);
    const rehearse = (): boolean => Reflect.defineProperty(real, key, unlocked);
    return changeProperty(target, key, save, write, rehearse);
  },
  deleteProperty(target, key) {
    const real = unwrap(target);
    warnIfWriteMissesCopy(real);
    const save = (log: UndoLog): void => log.saveRemoval(real, key);
    return changeProperty(target, key, save, (object) => Reflect.deleteProperty(object, key));
  },
  preventExtensions(target) {
    currentUndoLog()?.refuseFreezing(unwrap(target));
    return Reflect.preventExtensions(target);
  },
  setPrototypeOf(target, prototype) {
    const real = unwrap(target);
    currentUndoLog()?.refuseNewPrototype(real, prototype);
    const write = (): boolean => Reflect.setPrototypeOf(target, prototype);
    return applyOrRollBack(real, (log) => log.saveDeeply(real), write) as boolean;
  },
  realCall(target, _key, args, proceed) {
    const real = unwrap(target);
    // Outside a batch, a refusal takes back only what is part of the refused value.
    const reached = currentUndoLog() ? args : args.filter((arg) => sharesRoot(real, arg));
    return applyOrRollBack(real, (log) => log.saveCall(real, reached), proceed, reached);
  },
  mutate(target, key, args, proceed) {
    const real = unwrap(target);
    warnIfWriteMissesCopy(real);
    const change = (): unknown => mutate(real, key, args, proceed);
    const isTransaction = takesCallback(real, key, args) && validated.holdingsOf(real).length > 0;
    return isTransaction ? transact(change) : change();
  },
};
