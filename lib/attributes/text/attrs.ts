// text/ parses text lists, such as `'Loud(1, 2) : Quiet'` in Perl's syntax, and resolves their
// names to attributes. No text is ever evaluated. It imports from core, ../adapters/, ../declare/
// and ../lookup/.

import { callOf, type Origin } from '../../core/location.js';
import { describePlace } from '../../core/messages.js';
import { checkOptions } from '../../core/options.js';
import { tick } from '../../core/registry/clock.js';
import { listSubject } from '../../core/registry/declarations.js';
import {
  installedIn,
  lineageOf,
  PACKAGE_OR_CLASS,
  toPackage,
  UNIVERSAL,
} from '../../core/registry/package.js';
import type {
  AttributeRecord,
  AttributeUse,
  Directive,
  PackageRecord,
  Subject,
} from '../../core/registry/records.js';
import { isFreeStanding } from '../../core/registry/subjects.js';
import type { AnyClass, AnyType } from '../../core/types/model.js';
import type { AttributeItem, Package } from '../../core/types/package.js';
import type { Use } from '../../core/types/use.js';
import { createUse, refuseBareDecorator } from '../adapters/create-use.js';
import { parseFor } from '../declare/arguments.js';
import { firstHandledType } from '../declare/declare.js';
import { INSTANCE_FIELD_TYPES } from '../declare/fields.js';
import { readList } from './attribute-list.js';
import { MAX_RANGE_VALUES, type RangeBudget } from './limits.js';
import { readLiterals } from './literals.js';
import { unknownAttributes } from './messages.js';
import { lookupPackages, offerToModify } from './package-hooks.js';

/** The second argument of `attrs`. */
export interface AttrsOptions {
  /** Where to look the names up. Default: the package of the declaration. */
  package?: Package | AnyClass;
}

/** The attributes that a name may mean in a package, the nearest first. */
function attributesNamed(pkg: PackageRecord, name: string): AttributeRecord[] {
  return [...lineageOf(pkg), toPackage(UNIVERSAL)].flatMap((each) => installedIn(each, name));
}

/**
 * Creates the use of the nearest attribute in `found`, with the others chained as `fallback`. An
 * instance field's value is not known yet, and may have a type that only a fallback handles.
 */
function useFor(
  { site, order }: Directive,
  { name, text = '' }: AttributeItem,
  found: AttributeRecord[],
  budget: RangeBudget,
): AttributeUse | undefined {
  let literals: unknown[] | undefined;
  const args = (raw: boolean): unknown[] => {
    if (raw) return [text];
    literals ??= readLiterals({ name, site }, text, budget);
    return literals;
  };
  const common = {
    name,
    site,
    order,
    args,
    data: undefined,
    rank: 0,
    parsedFor: undefined,
  };
  return found.reduceRight<AttributeUse | undefined>(
    (fallback, attribute) => ({ ...common, attribute, fallback }),
    undefined,
  );
}

function describeRejected(pkg: PackageRecord, { name }: AttributeItem): string {
  const types = attributesNamed(pkg, name).flatMap(({ handlers }) => Object.keys(handlers));
  return types.length ? `${name} (which handles ${[...new Set(types)].join(', ')})` : name;
}

/** Whether the name is known, but none of its attributes could go on an instance field. */
function cannotBeOnField(pkg: PackageRecord, name: string): boolean {
  const found = attributesNamed(pkg, name);
  const fitsField = found.some((attribute) => firstHandledType(attribute, INSTANCE_FIELD_TYPES));
  return found.length > 0 && !fitsField;
}

function resolveItems(
  directive: Directive,
  items: AttributeItem[],
  pkg: PackageRecord,
  subject: Subject,
  types: AnyType[],
): AttributeUse[] {
  const budget = { left: MAX_RANGE_VALUES };
  const uses: AttributeUse[] = [];
  const unhandled: AttributeItem[] = [];
  for (const item of items) {
    const found = attributesNamed(pkg, item.name).filter((attribute) =>
      firstHandledType(attribute, types),
    );
    const use = useFor(directive, item, found, budget);
    if (use) uses.push(use);
    else unhandled.push({ ...item });
    if (use?.attribute.only) parseFor(use.attribute.only, use, subject);
  }
  const rejected = unhandled.length ? offerToModify(pkg, directive, subject, unhandled) : [];
  if (rejected.length) {
    const names = rejected.map((item) => describeRejected(pkg, item));
    const [type = ''] = types;
    const place = type === 'PARAM' ? 'a parameter' : describePlace(subject, type);
    throw unknownAttributes({ use: directive, subject }, names, place, String(pkg));
  }
  lookupPackages.set(subject, pkg);
  // If `modify` took every item, no declaration lists this member, but `fetch` still has to find it.
  if (!isFreeStanding(subject)) listSubject(subject);
  return uses;
}

/**
 * A use that applies a list of attributes, written as in Perl.
 *
 * @example
 * ATTR({ name: 'Sizes', package: MAIN, phases: ['declare'] }, ({ data }) => console.log(data));
 * attach([], attrs('Sizes(1..3, large)')); // [ 1, 2, 3, 'large' ]
 */
export function attrs(text: string, options?: AttrsOptions): Use;
export function attrs(...args: unknown[]): Use {
  const call: Origin = callOf('attrs', attrs, args);
  refuseBareDecorator(call, args);
  const [text, options = {}] = args as [string, AttrsOptions?];
  const items = readList(call, text, true);
  checkOptions(call, options, { package: PACKAGE_OR_CLASS });
  const givenPackage = options.package && toPackage(options.package);
  const directive: Directive = {
    ...call,
    order: tick(),
    needsClass: !givenPackage,
    expand: (subject, types) =>
      resolveItems(directive, items, givenPackage ?? subject.package, subject, types),
    isForCode: (pkg) => items.some(({ name }) => cannotBeOnField(givenPackage ?? pkg, name)),
  };
  return createUse(directive);
}
