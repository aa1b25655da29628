// Finds an attribute's nearest declaration. Programs ask on every request, so results are cached.

import { isPrototype } from '../../core/reflection.js';
import { hasUnlinkedClass } from '../../core/registry/package.js';
import type { AttributeRecord, DeclarationRecord } from '../../core/registry/records.js';
import { isClass } from '../../core/registry/values.js';
import type { LookupOptions } from '../../core/types/attribute.js';
import type { AnyFunction, Key } from '../../core/types/model.js';
import { isObject, toKey } from '../../core/utils/guards.js';
import { checkTarget } from './check-target.js';
import { classOf, find } from './find.js';

/** `null` means that there is no declaration. */
type Result = DeclarationRecord | null;

/** `callee` is the look-up method that the program called. Errors point to its call site. */
type Finder = (
  callee: AnyFunction,
  target: object,
  member?: PropertyKey,
  options?: LookupOptions,
) => Result;

export function nearestFinder(attribute: AttributeRecord): Finder {
  /** Results by class or prototype, then by member. Valid while the attribute is at `revision`. */
  let cache = new WeakMap<object, Map<Key | undefined, Result>>();
  let revision = 0;

  /**
   * The class or prototype under which the target's results are cached. `null` if they cannot be.
   */
  function cacheKeyFor(target: object): object | null {
    if (typeof target === 'function' || isPrototype(target)) return target;
    return attribute.onInstances ? null : Object.getPrototypeOf(target);
  }

  /** Runs before `checkTarget`, so `target` may be anything. */
  function readCache(target: object, member: Key | undefined): Result | undefined {
    if (revision !== attribute.revision || !isObject(target)) return undefined;
    const byMember = cache.get(target) ?? cache.get(cacheKeyFor(target) as object);
    return byMember?.get(member);
  }

  function cacheIfSafe(target: object, member: Key | undefined, result: Result): void {
    const key = cacheKeyFor(target);
    const owner = classOf(target);
    // An instance or a plain function may have attributes of its own, so its result without a
    // member says nothing about its class.
    const isAboutClass =
      key === owner ? isClass(owner) : key === owner?.prototype && member !== undefined;
    // Misses are cached only for real members, so that keys from user input cannot fill the memory.
    const isBounded = result || member === undefined || (owner && member in owner.prototype);
    if (!key || !isAboutClass || !isBounded || hasUnlinkedClass()) return;
    if (revision !== attribute.revision) cache = new WeakMap();
    revision = attribute.revision;
    const byMember = cache.get(key) ?? new Map();
    cache.set(key, byMember.set(member, result));
  }

  return (callee, target, member, options) => {
    const key = toKey(member);
    const cached = options === undefined ? readCache(target, key) : undefined;
    if (cached !== undefined) return cached;
    checkTarget(attribute.name, callee, target, member, options);
    const isStatic = !!options?.static;
    const result =
      find(target, key, isStatic).find(({ use }) => use.attribute === attribute) ?? null;
    if (!isStatic) cacheIfSafe(target, key, result);
    return result;
  };
}
