import { unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { isDate, isMap, isSet } from './built-ins.js';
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

/** Hears of the objects whose identity is lost. */
export interface CopyListener {
  /** The schema has changed an object that was given as a proxy. */
  onCopy(given: object, copy: object): void;
  /** An object that was meant to stand in two places has become two equal copies. */
  onSplit(first: object, second: object): void;
}

function isCollection(value: object | undefined): boolean {
  return !!value && (Array.isArray(value) || isMap(value) || isSet(value));
}

/**
 * Whether an object with these two parents is a list's row that is also held elsewhere. Otherwise it is
 * probably a default, and the program relies on `{ home: EMPTY, work: EMPTY }` becoming two objects.
 */
function isSharedRow(parent: object | undefined, otherParent: object | undefined): boolean {
  return parent !== otherParent && (isCollection(parent) || isCollection(otherParent));
}

/** One walk through a schema's input and output, side by side. */
class IdentityRestorer {
  readonly #seen = new Set<unknown>();
  /** For each given object: its output and its parent, at the first of its places. */
  readonly #firstPlaces = new Map<object, { output: object; parent: object | undefined }>();
  /** The given objects that `onSplit` has heard of. Their parts are split along with them. */
  readonly #split = new Set<object | undefined>();

  constructor(private readonly listener: CopyListener) {}

  restore(given: unknown, parsed: unknown, parent?: object): unknown {
    if (!isNonFunctionObject(given) || !isNonFunctionObject(parsed)) return parsed;
    if (given === parsed || this.#seen.has(parsed)) return parsed;
    const isProxy = unwrap(given) !== given;
    const isSharedBySnapshot = sharedParts.has(given);
    if ((isProxy || isSharedBySnapshot) && isDeepEqual(given, parsed)) return given;
    const first = this.#firstPlaces.get(given);
    const isRepeat = first && isDeepEqual(first.output, parsed);
    if (isRepeat && isSharedBySnapshot) return first.output;
    const isSplit =
      isRepeat && (isProxy || this.#split.has(parent) || isSharedRow(parent, first.parent));
    if (isSplit) this.#split.add(given);
    this.#seen.add(parsed);
    const output = this.#restoreParts(given, parsed);
    if (!first) this.#firstPlaces.set(given, { output, parent });
    // A schema that only moves objects gives proxies, not copies.
    if (unwrap(output) !== output) return output;
    if (isProxy) this.listener.onCopy(given, output);
    if (isSplit) this.listener.onSplit(first.output, output);
    return output;
  }

  #restoreParts(given: object, parsed: object): object {
    // Only a fresh copy may be written to.
    if (unwrap(parsed) !== parsed || Object.isFrozen(parsed)) return parsed;
    const entries = entriesOf(parsed);
    if (!entries || !entriesOf(unwrap(given))) return parsed;
    if (isSet(parsed) && isSet(given)) {
      const elements = [...given];
      return new Set(
        Array.from(parsed, (each, position) => this.restore(elements[position], each, given)),
      );
    }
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
}

/**
 * A schema's output is a deep copy, so `rows = [...rows]` would give every row a new identity. This
 * puts back into `parsed` each object that was given as a proxy and that the schema left unchanged.
 * What a snapshot shares between places stays shared.
 */
export function keepUnchanged(given: unknown, parsed: unknown, listener: CopyListener): unknown {
  return isNonFunctionObject(parsed)
    ? new IdentityRestorer(listener).restore(given, parsed)
    : parsed;
}
