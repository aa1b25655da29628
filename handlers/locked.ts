import { unwrap, wrap } from 'attribute-handlers';
import { isObject } from '../lib/core/utils/guards.js';
import { filledText, mayTake } from './schemas/rules.js';
import type { AsyncAttribute } from './type-rules.js';

/** For each object, the promise of the call that came last. */
type Lock = WeakMap<object, Promise<void>>;

const NO_OWNER = {};
const namedLocks = new Map<string, Lock>();

function lockCalled(name: string): Lock {
  const lock = namedLocks.get(name) ?? new WeakMap();
  namedLocks.set(name, lock);
  return lock;
}

/**
 * Runs the calls of an async function one at a time, for each instance apart. It is not re-entrant.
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
  { name: 'Locked', types: ['CODE'], data: /* @__PURE__ */ mayTake(filledText) },
  ({ data: [name] }) => {
    const lastTurns = name === undefined ? new WeakMap<object, Promise<void>>() : lockCalled(name);
    return {
      async apply(target, self, args) {
        const owner = isObject(self) ? unwrap(self) : NO_OWNER;
        const turnAhead = lastTurns.get(owner);
        let finishTurn = (): void => {};
        const turn = new Promise<void>((resolve) => {
          finishTurn = resolve;
        });
        lastTurns.set(owner, turn);
        try {
          if (turnAhead) await turnAhead;
          return await Reflect.apply(target, self, args);
        } finally {
          if (lastTurns.get(owner) === turn) lastTurns.delete(owner);
          finishTurn();
        }
      },
    };
  },
) as unknown as AsyncAttribute<[name?: string | undefined]>;
