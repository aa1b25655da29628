import { callOf } from '../../core/location.js';
import type { PackageRecord, Subject } from '../../core/registry/records.js';
import { isFreeStanding } from '../../core/registry/subjects.js';
import type { LookupOptions } from '../../core/types/attribute.js';
import type { Declaration } from '../../core/types/event.js';
import type { Key } from '../../core/types/model.js';
import { toKey } from '../../core/utils/guards.js';
import { checkTarget } from '../lookup/check-target.js';
import { toPublicDeclarations } from '../lookup/declarations.js';
import { find, packagesOf, valueSubjects } from '../lookup/find.js';
import { memberSubjects } from '../lookup/member-index.js';
import { fetchDeclarations, lookupPackageOf, nearestHooksWith } from './package-hooks.js';

/** One subject for each package whose `fetch` hook applies to the target. */
function subjectsWithFetch(target: object, member: Key | undefined, isStatic: boolean): Subject[] {
  const onValue = member === undefined ? valueSubjects(target) : [];
  const onMember = packagesOf(target).flatMap((pkg) => memberSubjects(pkg, member, isStatic));
  const byPackage = new Map<PackageRecord, Subject>();
  for (const subject of [...onMember, ...onValue]) {
    const pkg = lookupPackageOf(subject);
    const isDisposed = isFreeStanding(subject) && subject.group.order <= pkg.disposedAt;
    if (!isDisposed && nearestHooksWith('fetch', pkg)) byPackage.set(pkg, subject);
  }
  return [...byPackage.values()];
}

/**
 * The declarations on a class, instance, function or object, or on one member, in dispatch order.
 *
 * @example
 * const Role = ATTR({ name: 'Role', phases: [] });
 * const purge = Role('admin')(() => {});
 * console.log(attributesOf(purge)[0]?.data); // [ 'admin' ]
 */
export function attributesOf(
  target: object,
  member?: PropertyKey,
  options?: LookupOptions,
): Declaration[] {
  checkTarget('attributesOf', attributesOf, target, member, options);
  const isStatic = !!options?.static;
  const entries = toPublicDeclarations(find(target, toKey(member), isStatic), target);
  const fetched = subjectsWithFetch(target, toKey(member), isStatic).flatMap((subject) =>
    fetchDeclarations(callOf('attributesOf', attributesOf), subject),
  );
  return [...entries, ...fetched];
}
