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

/** Hears of a proxy and the changed copy that takes its place, and of two such copies of one proxy. */
type OnCopy = (given: object, copy: object) => void;

/** One walk through a schema's input and output, side by side. */
class IdentityRestorer {
  readonly #seen = new Set<unknown>();
  /** For each proxy, and each shared part of a snapshot: the output at the first of its places. */
  readonly #firstOutputs = new Map<object, object>();

  constructor(private readonly onCopy: OnCopy) {}

  restore(given: unknown, parsed: unknown): unknown {
    if (!isNonFunctionObject(given) || !isNonFunctionObject(parsed)) return parsed;
    if (given === parsed || this.#seen.has(parsed)) return parsed;
    const isProxy = unwrap(given) !== given;
    const hasIdentity = isProxy || sharedParts.has(given);
    if (hasIdentity && isDeepEqual(given, parsed)) return given;
    const first = this.#firstOutputs.get(given);
    const twin = first && isDeepEqual(first, parsed) ? first : undefined;
    // Only for a snapshot: a program may rely on `{ home: EMPTY, work: EMPTY }` becoming two objects.
    if (twin && !isProxy) return twin;
    this.#seen.add(parsed);
    const output = this.#restoreParts(given, parsed);
    if (isProxy) this.#reportCopy(given, output, twin);
    if (!first && hasIdentity) this.#firstOutputs.set(given, output);
    return output;
  }

  /** `twin` is an equal copy of the same object, at an earlier place. */
  #reportCopy(given: object, output: object, twin: object | undefined): void {
    // A schema that only moves objects gives proxies.
    if (unwrap(output) !== output) return;
    this.onCopy(given, output);
    if (!twin) return;
    this.onCopy(twin, output);
    this.onCopy(output, twin);
  }

  #restoreParts(given: object, parsed: object): object {
    // Only a fresh copy may be written to.
    if (unwrap(parsed) !== parsed || Object.isFrozen(parsed)) return parsed;
    const entries = entriesOf(parsed);
    if (!entries || !entriesOf(unwrap(given))) return parsed;
    if (isSet(parsed) && isSet(given)) {
      const elements = [...given];
      return new Set(
        Array.from(parsed, (each, position) => this.restore(elements[position], each)),
      );
    }
    for (const [key, value] of entries) {
      if (!isNonFunctionObject(value)) continue;
      const original = isMap(given) ? given.get(key) : Reflect.get(given, key as PropertyKey);
      const kept = this.restore(original, value);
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
export function keepUnchanged(given: unknown, parsed: unknown, onCopy: OnCopy): unknown {
  return isNonFunctionObject(parsed) ? new IdentityRestorer(onCopy).restore(given, parsed) : parsed;
}
