// An assignment stores the schema's output, in which an object that the program takes for one may
// have become two. This warns at the write that is lost because of that.

import { unwrap } from 'attribute-handlers';
import { type FieldLocation, wroteToCopy, wroteToOneOfTwo, wroteToOriginal } from '../messages.js';
import { allHolders } from './holders.js';
import type { CopyListener } from './keep-unchanged.js';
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

function noteCopy(at: FieldLocation, validator: Validator, original: object, copy: object): void {
  // An object from the same value is replaced by its copy. One from elsewhere stays in use beside it.
  const formerHolder = isHeld(original, validator) ? validator : undefined;
  warningsByObject ??= new WeakMap();
  warningsByObject.set(original, () => !isHeld(original, formerHolder) && wroteToOriginal(at));
  if (!formerHolder) warningsByObject.set(copy, () => isHeld(original) && wroteToCopy(at));
}

function noteSplit(at: FieldLocation, first: object, second: object): void {
  warningsByObject ??= new WeakMap();
  warningsByObject.set(first, () => isHeld(second) && wroteToOneOfTwo(at));
  warningsByObject.set(second, () => isHeld(first) && wroteToOneOfTwo(at));
}

/** The warnings do not keep the event itself, which would keep its instance alive. */
function locationOf({ symbol, file, line }: FieldLocation): FieldLocation {
  return { symbol, file, line };
}

/** The listener for one assignment, made before the validator's value is replaced. */
export function copyListenerFor(event: FieldLocation, validator: Validator): CopyListener {
  return {
    onCopy: (given, copy) => noteCopy(locationOf(event), validator, unwrap(given), copy),
    onSplit: (first, second) => noteSplit(locationOf(event), first, second),
  };
}

/** Each warning comes once for a field. */
export function warnIfWriteIsLost(real: object): void {
  const warning = warningsByObject?.get(real)?.();
  if (!warning || printed.has(warning)) return;
  printed.add(warning);
  console.error(warning);
}
