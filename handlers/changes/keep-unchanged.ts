import { type Declaration, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { isDate, isMap, isSet } from './built-ins.js';
import { CopyTracker } from './copied-objects.js';
import { ownValues } from './properties.js';
import { sharedParts } from './shared-parts.js';

function isDeepEqual(given: unknown, parsed: unknown, seen = new Set<object>()): boolean {
  const [a, b] = [unwrap(given), unwrap(parsed)];
  if (Object.is(a, b)) return true;
  if (!isNonFunctionObject(a) || !isNonFunctionObject(b)) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (isDate(a)) return a.getTime() === (b as Date).getTime();
  if (seen.has(a)) return true;
  seen.add(a);
  const [first, second] = [entriesOf(a), entriesOf(b)];
  if (!first || first.size !== second?.size) return false;
  if (isSet(a)) return isDeepEqual([...a], [...(b as Set<unknown>)], seen);
  return [...first].every(
    ([key, value]) => second.has(key) && isDeepEqual(value, second.get(key), seen),
  );
}

/**
 * The entries of a Map, Set, array or plain object. `undefined` for a class instance, which may
 * have hidden state.
 */
function entriesOf(real: object): Map<unknown, unknown> | undefined {
  if (isMap(real) || isSet(real)) return new Map(real.entries());
  const prototype = Object.getPrototypeOf(real);
  const isPlain = Array.isArray(real) || !prototype || !Object.getPrototypeOf(prototype);
  return isPlain ? ownValues(real) : undefined;
}

/** One walk through a schema's input and output, side by side. */
class IdentityRestorer {
  readonly #seen = new Set<unknown>();
  /** For each shared part of a snapshot, the output at the first of its places. */
  readonly #firstOutputs = new Map<object, unknown>();

  constructor(private readonly copies: CopyTracker) {}

  restore(given: unknown, parsed: unknown, parent?: object): unknown {
    if (!isNonFunctionObject(given) || !isNonFunctionObject(parsed)) return parsed;
    if (given === parsed || this.#seen.has(parsed)) return parsed;
    const hasIdentity = unwrap(given) !== given || sharedParts.has(given);
    if (hasIdentity && isDeepEqual(given, parsed)) return given;
    const first = this.#firstOutputs.get(given);
    if (first && isDeepEqual(first, parsed)) return first;
    this.#seen.add(parsed);
    const output = this.#restoreParts(given, parsed, parent);
    // Only for a snapshot: a program may rely on `{ home: EMPTY, work: EMPTY }` becoming two objects.
    if (!first && sharedParts.has(given)) this.#firstOutputs.set(given, output);
    return output;
  }

  #restoreParts(given: object, parsed: object, parent: object | undefined): unknown {
    // Only a fresh copy may be written to.
    if (unwrap(parsed) !== parsed || Object.isFrozen(parsed)) return parsed;
    const entries = entriesOf(parsed);
    if (!entries || !entriesOf(unwrap(given))) return parsed;
    if (isSet(parsed) && isSet(given)) return this.#restoreSet(given, parsed, parent);
    this.copies.add(given, parsed, parent);
    for (const [key, value] of entries) {
      if (!isNonFunctionObject(value)) continue;
      const original = isMap(given) ? given.get(key) : Reflect.get(given, key as PropertyKey);
      const kept = this.restore(original, value, given);
      if (kept === value) continue;
      if (isMap(parsed)) parsed.set(key, kept);
      else Reflect.set(parsed, key as PropertyKey, kept);
    }
    return parsed;
  }

  #restoreSet(given: Set<unknown>, parsed: Set<unknown>, parent: object | undefined): Set<unknown> {
    const output = new Set();
    this.copies.add(given, output, parent);
    const elements = given.values();
    for (const each of parsed) output.add(this.restore(elements.next().value, each, given));
    return output;
  }
}

/**
 * A schema's output is a deep copy, so `rows = [...rows]` would give every row a new identity. This
 * puts back into `parsed` each object that was given as a proxy and that the schema left unchanged.
 * What a snapshot shares between places stays shared.
 */
export function keepUnchanged(given: unknown, parsed: unknown, at: Declaration): unknown {
  if (!isNonFunctionObject(parsed)) return parsed;
  return new IdentityRestorer(new CopyTracker(at)).restore(given, parsed);
}
