import { callOf, type Origin } from '../core/location.js';
import { badTarget } from '../core/messages.js';
import { checkOptions } from '../core/options.js';
import type { Attribute } from '../core/types/attribute.js';
import type { AttributeEvent } from '../core/types/event.js';
import type { Constructor, ReferentType } from '../core/types/model.js';
import { isNonFunctionObject } from '../core/utils/guards.js';
import { noTraps } from './messages.js';
import { TRAP_NAMES } from './traps.js';
import { defineWrap, type WrapOptions, type Wrappable, wrapRules } from './wrap.js';

/** The second argument of `autotie` and `autotieref`. */
export type AutotieOptions = Omit<WrapOptions, 'name' | 'data' | 'raw'>;

type TieAttribute<Args extends unknown[]> = Attribute<Exclude<ReferentType, 'FIELD'>, Args, Args>;
/** An attribute named `UNIVERSAL::Name` is also returned under `Name`. */
type WithShortNames<Ties> = Ties & {
  [Name in keyof Ties as Name extends `UNIVERSAL::${infer Short}` ? Short : never]: Ties[Name];
};
type AfterFirst<List> = List extends [unknown?, ...infer Rest] ? Rest : [];

function defineTies(
  call: Origin,
  classes: Record<string, Constructor>,
  options: AutotieOptions,
  argumentsFor: (event: AttributeEvent<Wrappable<'ANY'>, unknown[]>) => unknown[],
): Record<string, Attribute> {
  const { name: _name, data: _data, raw: _raw, ...rules } = wrapRules();
  checkOptions(call, options, rules);
  if (!isNonFunctionObject(classes) || !Object.values(classes).every((each) => each?.prototype)) {
    throw badTarget({ use: call }, 'an object from attribute names to classes of traps');
  }
  const attributes = Object.entries(classes).flatMap(([name, TrapsClass]) => {
    const attribute = defineWrap(call, { ...options, name }, (event) => {
      const traps = new TrapsClass(...argumentsFor(event as never));
      if (!TRAP_NAMES.some((trap) => trap in traps)) throw noTraps(event, TRAP_NAMES);
      return traps;
    });
    // The two names differ for `UNIVERSAL::Name`, whose attribute is called `Name`.
    return [name, attribute.name].map((key) => [key, attribute]);
  });
  return Object.fromEntries(attributes);
}

/**
 * Makes a wrapping attribute of each class: its traps are `new TheClass(...data)`.
 *
 * @example
 * class Fallback {
 *   constructor(readonly text: string) {}
 *   get(target: object, key: string) { return Reflect.get(target, key) ?? this.text; }
 * }
 * const { Default } = autotie({ Default: Fallback });
 * console.log(Default('none')<Record<string, string>>({}).colour); // none
 */
export function autotie<Classes extends Record<string, Constructor>>(
  classes: Classes,
  options?: AutotieOptions,
): WithShortNames<{
  [Name in keyof Classes]: TieAttribute<ConstructorParameters<Classes[Name]>>;
}>;
export function autotie(
  classes: Record<string, Constructor>,
  options: AutotieOptions = {},
): unknown {
  return defineTies(callOf('autotie', autotie), classes, options, ({ data }) => data);
}

/**
 * Like `autotie`, but passes the referent as the constructor's first argument.
 *
 * @example
 * class Sized {
 *   constructor(list: unknown[], unit: string) { console.log(list.length, unit); }
 *   has() { return true; }
 * }
 * const { Size } = autotieref({ Size: Sized });
 * Size('items')([1, 2]); // 2 items
 */
export function autotieref<Classes extends Record<string, Constructor>>(
  classes: Classes,
  options?: AutotieOptions,
): WithShortNames<{
  [Name in keyof Classes]: TieAttribute<AfterFirst<ConstructorParameters<Classes[Name]>>>;
}>;
export function autotieref(
  classes: Record<string, Constructor>,
  options: AutotieOptions = {},
): unknown {
  const call = callOf('autotieref', autotieref);
  return defineTies(call, classes, options, ({ referent, data }) => [referent, ...data]);
}
