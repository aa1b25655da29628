import { unknownClass } from '../errors/messages.js';
import { isPackage, lineageOf, toPackage } from '../registry/package.js';
import type { DeclarationRecord, PackageRecord, Subject } from '../registry/records.js';
import { state } from '../registry/state.js';
import { declarationsOn, isPlain, remember } from '../registry/subjects.js';
import { isClass, isPrototype, unwrap } from '../registry/values.js';
import type { AnyClass, Key } from '../types/model.js';

/** Declaring only appends to a list. The maps are built here, by the programs that look things up. */
function index(pkg: PackageRecord): void {
  if (!state.unindexed.delete(pkg)) return;
  for (const subject of pkg.subjects.slice(pkg.indexed)) {
    remember(subject.value, subject);
    // A plain value in a class's package is no member of the class.
    if (isPlain(subject) && !pkg.namespace) continue;
    const key = memberKey(subject);
    const namesakes = pkg.members.get(key);
    if (namesakes) namesakes.push(subject);
    else pkg.members.set(key, [subject]);
  }
  pkg.indexed = pkg.subjects.length;
}

export function memberKey(subject: Subject): Key | undefined {
  return subject.kind === 'class' ? undefined : subject.symbol;
}

export function memberSubjects(
  pkg: PackageRecord,
  member: Key | undefined,
  isStatic: boolean,
): Subject[] {
  index(pkg);
  const namesakes = pkg.members.get(member) ?? [];
  return namesakes.filter((subject) => member === undefined || subject.static === isStatic);
}

export function memberDeclarations(
  pkg: PackageRecord,
  member: Key | undefined,
  isStatic: boolean,
): DeclarationRecord[] {
  return memberSubjects(pkg, member, isStatic).flatMap(declarationsOn);
}

export function valueSubjects(value: object): Subject[] {
  for (const pkg of state.unindexed) index(pkg);
  const beneath = state.wrapped.get(value);
  // A plain subject that has moved on belongs to another proxy of the same value.
  const ofBeneath = beneath
    ? valueSubjects(beneath).filter((subject) => !isPlain(subject) || subject.value === beneath)
    : [];
  return [...new Set([...ofBeneath, ...(state.byValue.get(value) ?? [])])];
}

/** The class that a look-up on a class, a prototype or an instance is about. */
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
  // An answer without the text lists that still wait for `@Package()` would be wrong.
  for (const { unresolved } of packages) {
    if (unresolved[0]) throw unknownClass(unresolved[0]);
  }
  return packages;
}

export function isVisibleFrom(
  pkg: PackageRecord | undefined,
  declaration: DeclarationRecord,
): boolean {
  return declaration.handler.inherited || declaration.subject.package === pkg;
}

export function hides(nearer: DeclarationRecord[], { use, subject }: DeclarationRecord): boolean {
  // A private name in a subclass is another member.
  return !subject.private && nearer.some((other) => other.use.attribute === use.attribute);
}

/** The declarations on a target or its member, the nearest first. */
export function find(
  target: object,
  member: Key | undefined,
  isStatic: boolean,
): DeclarationRecord[] {
  const onValue = member === undefined && !isPackage(target) ? valueSubjects(target) : [];
  const found = onValue.filter((subject) => subject.kind !== 'class').flatMap(declarationsOn);
  if (member === undefined && typeof target === 'function' && !isClass(target)) return found;

  const packages = packagesOf(target);
  // A subclass's fields are made after its parent's, so the last is the nearest.
  const onInstance = (state.byInstance.get(unwrap(target)) ?? [])
    .filter((subject) => subject.symbol === member && !isStatic)
    .reverse();
  const levels = [
    ...onInstance.map(declarationsOn),
    ...packages.map((pkg) => memberDeclarations(pkg, member, isStatic)),
  ];
  for (const level of levels) {
    found.push(...level.filter((each) => isVisibleFrom(packages[0], each) && !hides(found, each)));
  }
  return found;
}
