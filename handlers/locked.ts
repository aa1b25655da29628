import { type Use, unwrap, wrap } from 'attribute-handlers';
import { isObject } from '../lib/core/utils/guards.js';
import { mayTake, nonEmptyText } from './schemas/rules.js';
import type { AsyncAttribute } from './type-rules.js';

/** For each `this`, a promise that resolves when the last queued call has finished. */
type Lock = WeakMap<object, Promise<void>>;

/** A synchronous method has reason to wait for a lock that others share, so any result compiles. */
type NamedLock = (name: string | undefined) => Use<'CODE'>;

/** The key for calls whose `this` is not an object. */
const NO_OWNER = {};
const namedLocks = new Map<string, Lock>();

function namedLock(name: string): Lock {
  const lock = namedLocks.get(name) ?? new WeakMap();
  namedLocks.set(name, lock);
  return lock;
}

/**
 * Runs the calls of an async function one at a time, separately for each instance. It is not re-entrant.
 * The methods of an object that give the same name share one lock.
 *
 * @example
 * let balance = 0;
 * const deposit = Locked()(async () => {
 *   balance = (await Promise.resolve(balance)) + 1;
 * });
 * await Promise.all([deposit(), deposit()]);
 * console.log(balance); // 2
 */
export const Locked = /* @__PURE__ */ wrap(
  { name: 'Locked', types: ['CODE'], data: /* @__PURE__ */ mayTake(nonEmptyText) },
  ({ data: [name] }) => {
    const lock = name === undefined ? new WeakMap<object, Promise<void>>() : namedLock(name);
    return {
      async apply(target, self, args) {
        const owner = isObject(self) ? unwrap(self) : NO_OWNER;
        const previousTurn = lock.get(owner);
        let finishTurn = (): void => {};
        const turn = new Promise<void>((resolve) => {
          finishTurn = resolve;
        });
        lock.set(owner, turn);
        try {
          if (previousTurn) await previousTurn;
          return await Reflect.apply(target, self, args);
        } finally {
          if (lock.get(owner) === turn) lock.delete(owner);
          finishTurn();
        }
      },
    };
  },
) as unknown as NamedLock & AsyncAttribute<[name?: string | undefined]>;
