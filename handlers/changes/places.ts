// The ways in which one object holds another: under a key, or as a member of a collection.

import { isOpaque, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { isMap, isSet } from './built-ins.js';
import { accessorsOf, isListedAccessor } from './guarded-accessors.js';
import { ownValues, tryGet } from './properties.js';

/** A Set's element or a Map's key, in the form in which it is stored. */
class Membership {
  constructor(readonly stored: object) {}
}

/**
 * The place of an object that came from a method or a promise, not from a key. There is no way to
 * see when the holder drops such an object, so it counts as held forever.
 */
const UNKNOWN_PLACE: unique symbol = /* @__PURE__ */ Symbol('somewhere');

/** A property's key, a Map's key, a membership, a guarded accessor, or `UNKNOWN_PLACE`. */
export type Place = unknown;

/** The same stored object always gets the same membership, so that places can be compared with `===`. */
const memberships = new WeakMap<object, Membership>();

export function membershipOf(stored: object): Membership {
  const membership = memberships.get(stored) ?? new Membership(stored);
  memberships.set(stored, membership);
  return membership;
}

/** Whether the place is a key, and so appears in a path. */
export function hasKey(place: Place): boolean {
  return place !== UNKNOWN_PLACE && !(place instanceof Membership);
}

/** What stands for the place in a path. */
export function keyOf(place: Place): unknown {
  return isListedAccessor(place) ? place.key : place;
}

/** The place of an object that was read out of `holder` without a key. */
export function placeWithoutKey(holder: object, value: object): Place {
  const isMember = (isMap(holder) || isSet(holder)) && holder.has(value);
  return isMember ? membershipOf(value) : UNKNOWN_PLACE;
}

export function isGuardable(value: unknown): value is object {
  return isNonFunctionObject(value) && !isOpaque(value);
}

/** Whether `holder` still has `real` at `place`. Both objects must be unwrapped. */
export function holds(holder: object, place: Place, real: object): boolean {
  if (place === UNKNOWN_PLACE) return true;
  if (place instanceof Membership) return (holder as Set<unknown>).has(place.stored);
  if (isListedAccessor(place)) return place.held.value === real;
  const held = isNonFunctionObject(place) ? undefined : tryGet(holder, place as PropertyKey);
  if (held === real || unwrap(held) === real) return true;
  const isKeyed = isMap(holder) || holder instanceof WeakMap;
  return isKeyed && unwrap(Reflect.apply(holder.get, holder, [place])) === real;
}

/** The objects directly inside a real (unwrapped) object, each with its place. */
export function* childrenOf(real: object, entersAccessors: boolean): Iterable<[Place, object]> {
  for (const accessor of entersAccessors ? accessorsOf(real) : []) {
    if (isGuardable(accessor.held.value)) yield [accessor, accessor.held.value];
  }
  for (const [key, value] of ownValues(real)) {
    if (isGuardable(value)) yield [key, value];
  }
  const isKeyed = isMap(real);
  if (!isKeyed && !isSet(real)) return;
  for (const [key, value] of real.entries()) {
    if (isGuardable(key)) yield [membershipOf(key), key];
    if (isKeyed && isGuardable(value)) yield [key, value];
  }
}
