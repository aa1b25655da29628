import { unwrap } from 'attribute-handlers';
import { isPromise, isThenable } from '../lib/core/utils/guards.js';
import { withRunningCalls } from './changes/batch-in-call.js';
import { transact } from './changes/transaction.js';
import { asyncBatch, badBatch, cannotUndoInBatch } from './messages.js';

/**
 * Runs a synchronous function as one change, and returns its result. `Validate` checks at the end,
 * and `Watch` reports after that. If the function or a check throws, every write is taken back.
 *
 * @example
 * const Ordered = Validate(z.any().refine(({ from, to }) => from < to));
 * const range = Ordered({ from: 1, to: 2 });
 * batch(() => {
 *   range.from = 5;
 *   range.to = 9;
 * });
 * console.log(range.from, range.to); // 5 9
 */
export function batch<Result>(change: () => Result): Result {
  if (typeof change !== 'function') throw badBatch(batch, 'pass a function');
  const kind = String(Reflect.get(change, Symbol.toStringTag));
  if (kind.startsWith('Async')) throw asyncBatch(batch, 'is async');
  // Calling a generator function runs none of its code, so its writes would miss the batch.
  if (kind === 'GeneratorFunction') throw badBatch(batch, 'pass a function, not a generator');

  const work = (): Result => {
    const result = withRunningCalls(change);
    const returned = unwrap(result);
    if (!isThenable(returned)) return result;
    // Nobody gets this promise, so its rejection would end the process.
    if (isPromise(returned)) returned.catch(() => {});
    throw asyncBatch(batch, 'returned a promise');
  };
  return transact(work, (action) => cannotUndoInBatch(batch, action));
}
