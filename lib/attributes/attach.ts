import { callOf, type Origin } from '../core/location.js';
import { badOption, badTarget, missingParentheses } from '../core/messages.js';
import { checkOptions, type Rule } from '../core/options.js';
import { ATTRIBUTE, type Branded, USE } from '../core/registry/brands.js';
import { PACKAGE_OR_CLASS, toPackage } from '../core/registry/package.js';
import type { UseRecord } from '../core/registry/records.js';
import { isClass } from '../core/registry/values.js';
import type { AnyClass } from '../core/types/model.js';
import type { UsesFor } from '../core/types/use.js';
import { isKey } from '../core/utils/guards.js';
import { type AttachOptions, applyPlain } from './adapters/plain.js';
import { fromOtherRelease } from './foreign-use.js';

const KEY: Rule = [isKey, 'a string, a number or a symbol'];

/**
 * The records of one use or a list. `convert` gets each value that is not a use of this release.
 */
export function ownRecordsOf(
  call: Origin,
  uses: unknown,
  convert?: typeof fromOtherRelease,
): UseRecord[] {
  return [uses].flat().map((use) => {
    const { [USE]: record, [ATTRIBUTE]: attribute } = Object(use) as Branded;
    const known = record ?? convert?.(call, use);
    if (known) return known;
    if (attribute) throw missingParentheses({ use: { name: attribute.name, site: call.site } });
    throw badTarget({ use: call }, 'a use, such as Tag(), or a list of them');
  });
}

/** Like `ownRecordsOf`, but also accepts the uses of other releases. */
export function recordsOf(call: Origin, uses: unknown): UseRecord[] {
  return ownRecordsOf(call, uses, fromOtherRelease);
}

/**
 * Puts attributes on a function, class, array, object or `scalar()` box: all of them, or none.
 * Returns the value, or what the handlers replaced it with.
 *
 * @example
 * const Role = ATTR({ name: 'Role', phases: [] });
 * const purge = attach(() => {}, [Role('admin')], { symbol: 'purge' });
 * console.log(Role.get(purge)); // [ 'admin' ]
 */
export function attach<Value extends object>(
  value: Value,
  uses: NoInfer<UsesFor<Value>>,
  options: AttachOptions = {},
): Value {
  const call = callOf('attach', attach);
  checkOptions(call, options, { package: PACKAGE_OR_CLASS, symbol: KEY });
  if (
    options.package &&
    isClass(value) &&
    toPackage(options.package) !== toPackage(value as AnyClass)
  ) {
    throw badOption(call, 'package', 'left out for a class, which is its own package');
  }
  return applyPlain(call, recordsOf(call, uses), value, options) as Value;
}
