// The traps with which `Watch` detects changes inside an object, and reports them to the listeners.

import { type Traps, unwrap } from 'attribute-handlers';
import type { WithMemberTable } from '../../lib/core/utils/member-table.js';
import { isMap } from './built-ins.js';
import { callAndCheck } from './call-and-check.js';
import { copyContents, hasSameContents } from './contents.js';
import { recordChange } from './history.js';
import { Holders } from './holders.js';
import { asOneChange, asOneGroup, currentUndoLog, isKeepingJournal, submit } from './journal.js';
import { MemberTable } from './member-table.js';
import { MAX_CHAIN_LENGTH, type Root } from './paths.js';
import { changedKeys, hasSetter, isPlainValue, isSame, ownValues, tryGet } from './properties.js';
import type { Change, Watcher } from './reports.js';
import { correctIfRefused, restorableCalls } from './running-calls.js';
import { WatchedCalls, watchedCalls } from './watched-calls.js';

export const watched = /* @__PURE__ */ new Holders<Watcher>(true);

type ChangeAt = (path: unknown[]) => Change;

/** Reports a change to every watched value that holds the object, with the path that it has now. */
function reportToHolders(real: object, changeAt: ChangeAt): void {
  const holdings = watched.holdingsOf(real);
  const only = holdings.length === 1 ? holdings[0] : undefined;
  if (only && !only.root.guard.isGrouped && !isKeepingJournal()) {
    // Fast path: one listener, which need not wait.
    const { guard } = only.root;
    guard.listener.call(undefined, changeAt(only.path), guard.contentEvent());
    return;
  }
  const reports = holdings.map(({ root: { guard: watcher }, path }) => ({
    watcher,
    change: changeAt(path),
    event: watcher.contentEvent(),
  }));
  submit(reports);
}

/** The running calls of the objects through which a real object was last read, the outermost first. */
function callsAbove(real: object): WatchedCalls[] {
  const found: WatchedCalls[] = [];
  let node = watched.nodes.get(real);
  for (let step = 0; node && step < MAX_CHAIN_LENGTH; step++) {
    // The root of a watched accessor has no holder, so go on from the accessor's owner.
    const owner = (node as Partial<Root<Watcher>>).guard?.accessor?.owner;
    node = owner ? watched.nodes.get(owner) : node.via?.holder;
    const calls = node && watchedCalls.get(node.real);
    if (calls) found.unshift(calls);
  }
  return found;
}

/** A method may assign an accessor and then write into the new value. Listeners hear in that order. */
function report(real: object, changeAt: ChangeAt): void {
  const above = watchedCalls.size ? callsAbove(real) : undefined;
  if (!above?.length) {
    reportToHolders(real, changeAt);
    return;
  }
  asOneChange(() => {
    for (const calls of above) calls.reportAccessors();
    reportToHolders(real, changeAt);
  });
}

function reportProperty(real: object, key: PropertyKey, previous: unknown, value: unknown): void {
  watched.replace(real, key, previous, value);
  if (watchedCalls.size) watchedCalls.get(real)?.markReported(key);
  if (restorableCalls.size) {
    if (Array.isArray(real)) correctElements(real);
    else correctProperty(real, key, value);
  }
  report(real, (path) => {
    path.push(key);
    return { path, value, previous };
  });
}

function correctProperty(real: object, key: PropertyKey, heard: unknown): void {
  correctIfRefused(real, key, () => () => {
    const value = tryGet(real, key);
    if (!isSame(value, heard)) reportProperty(real, key, heard, value);
  });
}

/** One write to an array may change its `length` and other elements too. */
function correctElements(real: unknown[]): void {
  correctIfRefused(real, real, () => {
    const before = ownValues(real);
    return () => {
      const after = ownValues(real);
      for (const key of changedKeys(before, after)) {
        reportProperty(real, key, before.get(key), after.get(key));
      }
    };
  });
}

/** For a Map, a Date and the like, which report a change as a whole. */
function correctContents(real: object): void {
  correctIfRefused(real, real, () => {
    const previous = copyContents(real);
    return () => {
      if (!previous || hasSameContents(real, previous)) return;
      report(real, (path) => ({ path, value: real, previous }));
    };
  });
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
function observeUntrapped(real: object, call: () => unknown, setterKey?: PropertyKey): unknown {
  const calls = watchedCalls.get(real) ?? new WatchedCalls(real, reportProperty);
  const reportChanges = (): void => asOneGroup(() => calls.findChanges());
  calls.begin(setterKey);
  return callAndCheck(call, reportChanges, () => calls.end(setterKey));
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
  currentUndoLog()?.saveSetter(real, key, value);
  return asOneGroup(() => observe(real, key, () => observeUntrapped(real, write, key) as boolean));
}

/** The traps of every watched object. */
export const WATCH_TRAPS: Traps<object> & WithMemberTable<unknown> = {
  '~createMemberTable': () => new MemberTable(watched.nodes),
  nested: (value, parent, key) => watched.nested(value, parent, key),
  set(target, key, value, receiver) {
    const real = watched.assignedObject(target, receiver);
    if (!real) return Reflect.set(target, key, value, receiver);
    const own = Object.getOwnPropertyDescriptor(real, key);
    if (!own?.writable && hasSetter(real, key)) {
      return setThroughSetter(target, key, value, receiver);
    }
    if (target === real && isPlainValue(real, key, own)) {
      // Fast path: there is no inner proxy, so the write cannot fail or be altered.
      currentUndoLog()?.saveValue(real, key, own.value, value);
      (real as Record<PropertyKey, unknown>)[key] = value;
      if (!isSame(value, own.value)) reportProperty(real, key, own.value, value);
      return true;
    }
    currentUndoLog()?.saveWrite(real, key, value);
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
  defineProperty(target, key, descriptor) {
    const real = unwrap(target);
    const undo = currentUndoLog();
    undo?.refuseLocking(real, key, descriptor);
    undo?.saveWrite(real, key, descriptor.value);
    return observe(real, key, () => Reflect.defineProperty(target, key, descriptor));
  },
  deleteProperty(target, key) {
    const real = unwrap(target);
    currentUndoLog()?.saveRemoval(real, key);
    return observe(real, key, () => Reflect.deleteProperty(target, key));
  },
  preventExtensions(target) {
    currentUndoLog()?.refuseFreezing(unwrap(target));
    return Reflect.preventExtensions(target);
  },
  setPrototypeOf(target, prototype) {
    currentUndoLog()?.refuseNewPrototype(unwrap(target), prototype);
    return Reflect.setPrototypeOf(target, prototype);
  },
  realCall(target, _key, args, proceed) {
    const real = unwrap(target);
    currentUndoLog()?.saveCall(real, args);
    return observeUntrapped(real, proceed);
  },
  mutate(target, key, args, proceed) {
    const real = unwrap(target);
    currentUndoLog()?.saveMutation(real, key, args);
    // An array's methods write through the proxy. Each write is reported once the method has returned.
    if (Array.isArray(real)) return asOneChange(proceed);
    const replaced = isMap(real) ? Map.prototype.get.call(real, args[0]) : undefined;
    let result: unknown;
    const makePrevious = recordChange(real, key, args, () => {
      result = proceed();
    });
    if (!makePrevious) return result;
    watched.afterMutate(real, args[0], replaced);
    if (restorableCalls.size) correctContents(real);
    report(real, (path) => lazyChange(path, real, makePrevious));
    return result;
  },
};
