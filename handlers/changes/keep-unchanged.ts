import { unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { isDate, isMap, isSet } from './built-ins.js';
import { ownValues } from './properties.js';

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

/**
 * A schema's output is a deep copy, so `rows = [...rows]` would give every row a new identity. This
 * puts back into `parsed` each object that was given as a proxy and that the schema left unchanged.
 */
export function keepUnchanged(given: unknown, parsed: unknown, seen = new Set<unknown>()): unknown {
  if (
    !isNonFunctionObject(given) ||
    !isNonFunctionObject(parsed) ||
    given === parsed ||
    seen.has(parsed)
  )
    return parsed;
  if (unwrap(given) !== given && isDeepEqual(given, parsed)) return given;
  seen.add(parsed);
  // Only a fresh copy may be written to.
  if (unwrap(parsed) !== parsed || Object.isFrozen(parsed)) return parsed;
  const entries = entriesOf(parsed);
  if (!entries || !entriesOf(unwrap(given))) return parsed;
  if (isSet(parsed) && isSet(given)) {
    const elements = [...given];
    return new Set(
      Array.from(parsed, (each, position) => keepUnchanged(elements[position], each, seen)),
    );
  }
  for (const [key, value] of entries) {
    if (!isNonFunctionObject(value)) continue;
    const original = isMap(given) ? given.get(key) : Reflect.get(given, key as PropertyKey);
    const kept = keepUnchanged(original, value, seen);
    if (kept === value) continue;
    if (isMap(parsed)) parsed.set(key, kept);
    else Reflect.set(parsed, key as PropertyKey, kept);
  }
  return parsed;
}
