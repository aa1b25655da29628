// The validated values, and how to check those that hold an object: now, or at the end of a batch.

import type { Schema } from 'attribute-handlers';
import { unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { Holders } from './holders.js';
import type { Transaction } from './journal.js';
import type { Holding } from './paths.js';
import { releaseIfDetached } from './validated-table.js';

export interface Validator {
  readonly schema: Schema;
  /** Throws if the whole value, as it is now, is not allowed. */
  verify(whole: unknown): void;
  /** The error for a change that is refused because it could not be undone after its check. */
  undoError(): Error;
}

/**
 * It does not enter accessors: a method that changes what they hold may pass through states that
 * its object's holder would refuse, and is checked when it returns.
 */
export const validated: Holders<Validator> = /* @__PURE__ */ new Holders<Validator>(
  false,
  (a, b) => a.schema === b.schema,
  (node, holder) => releaseIfDetached(node, holder, validated.nodes),
);

export function verifyNow(holdings: Holding<Validator>[]): void {
  for (const { root } of holdings) root.guard.verify(root.real.value);
}

/** Has each validated value that holds the object checked once, at the end of the transaction. */
export function verifyAtEnd({ checks, undo }: Transaction, real: object): void {
  const soleId = validated.soleRootId(real);
  if (soleId !== undefined && checks.has(soleId)) return;
  for (const { root } of validated.holdingsOf(real)) {
    if (checks.has(root.id)) continue;
    checks.set(root.id, () => root.guard.verify(root.real.value));
    undo.add(() => checks.delete(root.id));
  }
}

/** Whether some validated value holds both the real object and the other value. */
export function sharesRoot(real: object, value: unknown): boolean {
  if (!isNonFunctionObject(value)) return false;
  const ofValue = validated.holdingsOf(unwrap(value));
  return validated.holdingsOf(real).some(({ root }) => ofValue.some((each) => each.root === root));
}
