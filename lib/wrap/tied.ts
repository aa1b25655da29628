import { beneath } from '../registry/values.js';
import type { AnyAttribute } from '../types/package.js';
import { ties } from './proxy/ties.js';
import type { Traps } from './traps.js';

/**
 * The traps object of a wrapped value: the outermost one, or that of the given attribute.
 *
 * @example
 * const traps = {};
 * const Plain = wrap({ name: 'Plain' }, () => traps);
 * console.log(tied(Plain()([])) === traps, tied([])); // true undefined
 */
export function tied<Result extends object = Traps>(
  value: unknown,
  attribute?: AnyAttribute,
): Result | undefined {
  const tie = ties.get(value as object);
  if (tie && (!attribute || tie.source.declaration.use.attribute.facade === attribute)) {
    return tie.source.traps as Result;
  }
  const inner = beneath(value);
  return inner && tied(inner, attribute);
}
