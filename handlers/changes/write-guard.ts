import { type Traps, unwrap } from 'attribute-handlers';
import { contentsOf } from './contents.js';
import { isForHeir, peek } from './properties.js';
import { snapshot, snapshotProperty } from './snapshot.js';

export interface Judge {
  /** Throws if the whole value, as it is now, is not allowed. */
  verify(): void;
  /** The error for a change that could not be taken back. */
  irreversible(): Error;
}

function hasSetter(object: object | null, key: PropertyKey): boolean {
  if (!object) return false;
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor ? !!descriptor.set : hasSetter(Object.getPrototypeOf(object), key);
}

/**
 * Traps that let a change through only if the judge allows its result. Most changes are rehearsed
 * on the real object and taken back first, so that no other wrap sees one that is refused.
 */
export function writeGuard(judge: Judge): Traps<object> {
  /** Arrays in the middle of an allowed call, whose steps need not be valid one by one. */
  const inCall = new Set<object>();

  /** What has been removed from a non-extensible object cannot be put back. */
  function allowRemoval(real: object): void {
    if (!Object.isExtensible(real) && !Object.isSealed(real)) throw judge.irreversible();
  }

  /** `key` is given for a change to just that property. */
  function rehearse(real: object, change: () => unknown, key?: PropertyKey): void {
    if (inCall.has(real)) return;
    if (Array.isArray(real) && (key ?? 'length') === 'length') allowRemoval(real);
    const restore = key === undefined ? snapshot(real) : snapshotProperty(real, key);
    try {
      change();
      judge.verify();
    } finally {
      restore();
    }
  }

  function rehearseDelete(real: object, key: PropertyKey): void {
    if (inCall.has(real)) return;
    allowRemoval(real);
    const restoreKeyOrder = snapshot(real);
    try {
      rehearse(real, () => Reflect.deleteProperty(real, key), key);
    } catch (error) {
      restoreKeyOrder();
      throw error;
    }
  }

  /** For a change that runs user code, which must not run twice. */
  function attempt<Result>(target: object, change: () => Result, undo?: () => void): Result {
    const restore = snapshot(unwrap(target));
    try {
      const result = change();
      judge.verify();
      return result;
    } catch (error) {
      undo?.();
      restore();
      throw error;
    }
  }

  function asOneCall(target: object, proceed: () => unknown): unknown {
    const real = unwrap(target);
    if (inCall.has(real)) return proceed();
    inCall.add(real);
    try {
      return proceed();
    } finally {
      inCall.delete(real);
    }
  }

  return {
    set(target, key, value, receiver) {
      if (isForHeir(target, receiver)) return Reflect.set(target, key, value, receiver);
      const real = unwrap(target);
      const write = (): boolean => Reflect.set(target, key, value);
      if (hasSetter(real, key)) {
        const previous = peek(real, key);
        return attempt(target, write, () => Reflect.set(real, key, previous));
      }
      rehearse(real, () => Reflect.set(real, key, value), key);
      return write();
    },
    defineProperty(target, key, descriptor) {
      // Locking a property cannot be undone, and makes no difference to a schema.
      const { configurable: _configurable, writable: _writable, ...content } = descriptor;
      const real = unwrap(target);
      const unlocked = Object.hasOwn(real, key) ? content : { ...content, configurable: true };
      if (Object.keys(unlocked).length) {
        rehearse(real, () => Reflect.defineProperty(real, key, unlocked), key);
      }
      return Reflect.defineProperty(target, key, descriptor);
    },
    deleteProperty(target, key) {
      rehearseDelete(unwrap(target), key);
      return Reflect.deleteProperty(target, key);
    },
    setPrototypeOf: (target, prototype) =>
      attempt(target, () => Reflect.setPrototypeOf(target, prototype)),
    mutate(target, key, args, proceed) {
      const call = (): unknown => asOneCall(target, proceed);
      const real = unwrap(target);
      if (!Array.isArray(real) && !contentsOf(real)) return proceed();
      const takesCallback = (key === 'sort' && args.length > 0) || key === 'getOrInsertComputed';
      if (takesCallback) return attempt(target, call);
      const rawArgs = args.map((arg) => unwrap(arg));
      rehearse(real, () => Reflect.apply(Reflect.get(real, key), real, rawArgs));
      return call();
    },
  };
}
