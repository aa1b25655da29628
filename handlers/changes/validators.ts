// The validated values, and how to check those that hold an object: now, or at the end of a batch.

import type { Schema } from 'attribute-handlers';
import { Holders } from './holders.js';
import type { Transaction } from './journal.js';
import type { Holding } from './paths.js';
import { addCheck } from './transaction.js';

export interface Validator {
  readonly schema: Schema;
  /** Throws if the whole value, as it is now, is not allowed. */
  verify(whole: unknown): void;
  /** The error for a change that is refused because it could not be undone after its check. */
  undoError(): Error;
}

export type Holdings = Holding<Validator>[];

export const validated = /* @__PURE__ */ new Holders<Validator>((a, b) => a.schema === b.schema);

export function verifyNow(holdings: Holdings): void {
  for (const { root } of holdings) root.guard.verify(root.real.value);
}

export function verifyAtEnd(transaction: Transaction, holdings: Holdings): void {
  for (const { root } of holdings) {
    addCheck(transaction, root, () => root.guard.verify(root.real.value));
  }
}
