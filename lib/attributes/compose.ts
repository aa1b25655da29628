import { atSite, callOf, type Origin } from '../core/location.js';
import { badOption, emptyComposition } from '../core/messages.js';
import { checkValue, FUNCTION } from '../core/options.js';
import { USE } from '../core/registry/brands.js';
import { tick } from '../core/registry/clock.js';
import type { Directive, UseRecord } from '../core/registry/records.js';
import type { AnyFunction } from '../core/types/model.js';
import type { RuledUse, RulesOf, UnruledUse } from '../core/types/ruled-use.js';
import type { DemandsOf, UnshapedUse, UseWith } from '../core/types/shaped-use.js';
import type { AnyUse, CommonTypes, Use } from '../core/types/use.js';
import { createUse, refuseBareDecorator } from './adapters/create-use.js';
import { isForCode } from './adapters/descriptors.js';
import { recordsOf } from './attach.js';
import { expandUse } from './declare/declare.js';

type PlainUse = UnshapedUse & UnruledUse;

function partsOf(call: Origin, returned: unknown): UseRecord[] {
  if (![returned ?? []].flat().length) throw emptyComposition(call);
  // Overrides each site: a use that was made earlier and kept in a variable would report that line.
  return recordsOf(call, returned).map((part) =>
    part.expand ? part : { ...part, site: call.site },
  );
}

/** One use that expands to `parts`, in order. */
function combineUses(call: Origin, parts: UseRecord[]): Directive {
  return {
    ...call,
    order: tick(),
    expand: (subject, types) => parts.flatMap((part) => expandUse(subject, part, types)),
    beforeLists(pkg) {
      for (const part of parts) if (part.expand) part.beforeLists?.(pkg);
    },
    needsClass: parts.some((part) => part.expand && part.needsClass),
    isForCode: (pkg) => parts.some((part) => isForCode(part, pkg)),
  };
}

/**
 * Makes a shorthand for one or more uses. Each use reports the line on which the shorthand is used.
 *
 * @example
 * const Role = ATTR({ name: 'Role', phases: [] });
 * const Admin = compose((team: string) => [Role('admin', team), Memoize()]);
 * console.log(Role.get(Admin('sales')(() => {}))); // [ 'admin', 'sales' ]
 */
export function compose<Args extends unknown[], Parts extends PlainUse | readonly PlainUse[]>(
  make: (...args: Args) => Parts,
): (...args: Args) => Use<CommonTypes<Parts>>;
export function compose<Args extends unknown[], Parts extends UnshapedUse | readonly UnshapedUse[]>(
  make: (...args: Args) => Parts,
): (...args: Args) => RuledUse<CommonTypes<Parts>, RulesOf<Parts>>;
export function compose<Args extends unknown[], Parts extends AnyUse | readonly AnyUse[]>(
  make: (...args: Args) => Parts,
): (...args: Args) => UseWith<CommonTypes<Parts>, DemandsOf<Parts>>;
export function compose(make: AnyFunction): AnyFunction {
  const definition = callOf('compose', compose);
  checkValue(definition, 'its argument', make, FUNCTION);
  return function composed(...args: unknown[]): Use {
    if (USE in make) {
      throw badOption(
        definition,
        'its argument',
        'a function that gives the uses: () => [A(), B()]',
      );
    }
    const call = callOf(make.name || 'compose', composed, args);
    // An arrow function has no name, and the advice must not be to write `compose()`.
    refuseBareDecorator({ ...call, name: make.name || 'Shorthand' }, args);
    const parts = partsOf(
      call,
      atSite(call.site, () => make(...args)),
    );
    return createUse(combineUses(call, parts));
  };
}
