// lookup/ finds the declarations on a class, instance, member or value, following inheritance. It
// reads the registry and keeps indexes and caches, but declares nothing. It imports only from core, and `../enforced.ts`.

import { isPrototype } from '../../core/reflection.js';
import { declarationsOn, hides, isVisibleFrom } from '../../core/registry/declarations.js';
import { isPackage, lineageOf, toPackage } from '../../core/registry/package.js';
import type { DeclarationRecord, PackageRecord, Subject } from '../../core/registry/records.js';
import { subjectsOfInstance, subjectsOfValue } from '../../core/registry/subjects.js';
import { isClass, unwrap } from '../../core/registry/values.js';
import type { AnyClass, Key } from '../../core/types/model.js';
import { requireGuards } from '../enforced.js';
import { memberSubjects, updateIndex } from './member-index.js';

export function memberDeclarations(
  pkg: PackageRecord,
  member: Key | undefined,
  isStatic: boolean,
): DeclarationRecord[] {
  return memberSubjects(pkg, member, isStatic).flatMap(declarationsOn);
}

export function valueSubjects(value: object): Subject[] {
  updateIndex();
  return subjectsOfValue(value);
}

/** The class of a look-up's target, which may be a package, a class, a prototype or an instance. */
export function classOf(target: object): AnyClass | undefined {
  if (isPackage(target)) return toPackage(target).knownClass;
  if (typeof target === 'function') return target.prototype && (target as AnyClass);
  let prototype: object | null = unwrap(target);
  while (prototype && !isPrototype(prototype)) prototype = Object.getPrototypeOf(prototype);
  return prototype?.constructor as AnyClass | undefined;
}

/** The packages that a look-up on the target reads, the nearest first. */
export function packagesOf(target: object): PackageRecord[] {
  const owner = isPackage(target) ? target : classOf(target);
  const packages = lineageOf(owner && toPackage(owner));
  // Throws if text lists still wait for `@Package()`: a result without them would be wrong.
  for (const { definition } of packages) definition?.requireDeclarations();
  requireGuards(packages[0]);
  return packages;
}

/** The declarations on a target or its member, the nearest first, without those on parameters. */
export function find(
  target: object,
  member: Key | undefined,
  isStatic: boolean,
): DeclarationRecord[] {
  return findWithParameters(target, member, isStatic).filter(({ type }) => type !== 'PARAM');
}

export function findWithParameters(
  target: object,
  member: Key | undefined,
  isStatic: boolean,
): DeclarationRecord[] {
  const onValue = member === undefined && !isPackage(target) ? valueSubjects(target) : [];
  const found = onValue.filter((subject) => subject.kind !== 'class').flatMap(declarationsOn);
  if (member === undefined && typeof target === 'function' && !isClass(target)) return found;

  const packages = packagesOf(target);
  // A subclass's fields are made after its parent's, so the last subject is the nearest.
  const onInstance = subjectsOfInstance(target)
    .filter((subject) => subject.symbol === member && !isStatic)
    .reverse();
  // A declaration that is found leads to its referent, so a lazy slot has to be wrapped by now.
  for (const { lazySlot } of onInstance) lazySlot?.activate();
  const levels = [
    ...onInstance.map(declarationsOn),
    ...packages.map((pkg) => memberDeclarations(pkg, member, isStatic)),
  ];
  for (const level of levels) {
    found.push(...level.filter((each) => isVisibleFrom(packages[0], each) && !hides(found, each)));
  }
  return found;
}
