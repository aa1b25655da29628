// An assignment stores a copy of each guarded object that the schema changes. Whether the schema does
// depends on the data, so a program may take the two for one. This warns at the write that is lost.

import { unwrap } from 'attribute-handlers';
import { type FieldLocation, wroteToCopy, wroteToOriginal } from '../messages.js';
import { allHolders } from './holders.js';
import type { Validator } from './validators.js';

/**
 * For each real object that was copied or is such a copy: gives the warning, if a write to it would
 * be lost now. Made at the first copy, so that other programs skip the look-up.
 */
let warningsByObject: WeakMap<object, () => string | false> | undefined;
const printed = new Set<string>();

/** Whether this validator's value holds the object or, without one, any guarded value. */
function isHeld(real: object, validator?: Validator): boolean {
  const holdings = [...allHolders].flatMap((holders) => holders.holdingsOf(real));
  return holdings.some(({ root }) => !validator || root.guard === validator);
}

/** Called before the validator's value is replaced with one that has `copy` in the place of `given`. */
export function noteCopy(
  { symbol, file, line }: FieldLocation,
  validator: Validator,
  given: object,
  copy: object,
): void {
  // Not the event itself, which would keep its instance alive.
  const at = { symbol, file, line };
  const original = unwrap(given);
  // An object from the same value is replaced by its copy. One from elsewhere stays in use beside it.
  const formerHolder = isHeld(original, validator) ? validator : undefined;
  warningsByObject ??= new WeakMap();
  if (original !== given) {
    warningsByObject.set(original, () => !isHeld(original, formerHolder) && wroteToOriginal(at));
  }
  if (!formerHolder) warningsByObject.set(copy, () => isHeld(original) && wroteToCopy(at));
}

/** Each warning comes once for a field. */
export function warnIfWriteIsLost(real: object): void {
  const warning = warningsByObject?.get(real)?.();
  if (!warning || printed.has(warning)) return;
  printed.add(warning);
  console.error(warning);
}
