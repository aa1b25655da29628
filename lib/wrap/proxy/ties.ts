// Records which family and which traps each proxy from `wrap` belongs to. As in Perl, that link is
// called a tie.

import { shared } from '../../core/global-state.js';
import type { DeclarationRecord } from '../../core/registry/records.js';
import { recordTarget, targetOf } from '../../core/registry/values.js';
import type { AnyAttribute } from '../../core/types/package.js';
import { isObject } from '../../core/utils/guards.js';
import type { Traits } from '../classes/traits.js';
import type { Traps } from '../traps.js';

export interface WrapSettings {
  deep: boolean | undefined;
  self: 'proxy' | 'real' | undefined;
}

/**
 * A group of proxies with at most one for each object. Each wrapped value or slot has a family for
 * the objects that are read out of it. With the option `shared`, all of an attribute's values have
 * the same family.
 */
export interface Family {
  readonly settings: WrapSettings;
  /** The member whose proxy has this object as its direct target. */
  memberFor(target: object): FamilyMember | undefined;
  /** Gives an object its proxy, with the traps of `source`. */
  addMember(target: object, source: TrapSource): FamilyMember;
}

/**
 * The traps that a proxy uses, with their declaration. They come from the wrapped value that the
 * proxy's target was last read from.
 */
export interface TrapSource {
  readonly declaration: DeclarationRecord;
  readonly traps: Traps;
}

/** What a proxy from `wrap` belongs to. */
export interface Tie {
  readonly family: Family;
  readonly source: TrapSource;
}

export interface FamilyMember extends Tie {
  readonly proxy: object;
  /** What is known of the target's class. A bare proxy has none. */
  readonly traits?: Traits;
  /** Makes the proxy use these traps from now on. */
  setSource(source: TrapSource): void;
}

export const ties = /* @__PURE__ */ shared('ties', () => new WeakMap<object, Tie>());

/** Records a proxy's target and tie, for `unwrap`, `tied` and look-ups. */
export function tie<Proxy extends object>(proxy: Proxy, target: object, to: Tie): Proxy {
  recordTarget(proxy, target);
  ties.set(proxy, to);
  return proxy;
}

/**
 * The form in which to store a value: the target if it is this family's proxy, or else the value.
 */
export function unwrapIncoming(family: Family, value: unknown): unknown {
  return isObject(value) && ties.get(value)?.family === family ? targetOf(value) : value;
}

/**
 * A value, its target if it is a proxy, that target's target, and so on down to the real object.
 */
export function layersOf(value: object): object[] {
  const inner = targetOf(value);
  return inner ? [value, ...layersOf(inner)] : [value];
}

/** The family's member whose proxy is one of the value's layers, if there is one. */
export function memberIn(family: Family, value: object): FamilyMember | undefined {
  const inner = targetOf(value);
  if (!inner) return undefined;
  return ties.get(value)?.family === family ? family.memberFor(inner) : memberIn(family, inner);
}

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
  const inner = targetOf(value);
  return inner && tied(inner, attribute);
}
