import { unwrap, wrap } from 'attribute-handlers';
import { z } from 'zod';
import { ownerOf } from './calls/owner.js';

/**
 * Runs the calls of an async function one at a time, for each instance apart. It is not re-entrant.
 *
 * @example
 * let balance = 0;
 * const deposit = Locked()(async () => {
 *   balance = (await Promise.resolve(balance)) + 1;
 * });
 * await Promise.all([deposit(), deposit()]);
 * console.log(balance); // 2
 */
export const Locked = wrap({ name: 'Locked', types: ['CODE'], data: z.tuple([]) }, () => {
  const lastTurns = new WeakMap<object, Promise<void>>();
  return {
    async apply(target, self, args) {
      const owner = ownerOf(unwrap(self), target);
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
});
