// Creates, registers, removes and sorts declarations, and decides which of them a package lists.

import type { AnyType, Kind } from '../types/model.js';
import { tick } from './clock.js';
import { registryHooks } from './hooks.js';
import type {
  AttributeUse,
  DeclarationRecord,
  HandlerRecord,
  PackageRecord,
  Subject,
} from './records.js';
import { registry } from './state.js';
import { isFreeStanding } from './subjects.js';

export function createDeclaration(
  use: AttributeUse,
  subject: Subject,
  type: AnyType,
  handler: HandlerRecord,
): DeclarationRecord {
  return {
    use,
    subject,
    type,
    handler,
    serial: 0,
    older: undefined,
    isChecked: false,
    batch: undefined,
  };
}

/** Whether the declaration is registered, and has been neither removed nor disposed of. */
export function isLive({ serial, subject }: DeclarationRecord): boolean {
  return serial > subject.package.disposedAt;
}

/** The live declarations on a subject, the oldest first. */
export function declarationsOn(subject: Subject): DeclarationRecord[] {
  const declarations = [];
  for (let each = subject.newest; each; each = each.older) {
    if (isLive(each)) declarations.push(each);
  }
  return declarations.reverse();
}

export function kindOfDeclaration({ type, subject }: DeclarationRecord): Kind | 'parameter' {
  return type === 'PARAM' ? 'parameter' : subject.kind;
}

export function isListed({ subject, handler }: DeclarationRecord): boolean {
  if (subject.kind === 'function') return handler.listed;
  return subject.kind === 'value' ? !!subject.named : !subject.instance;
}

/**
 * An instance template is a `perInstance` declaration on a method. Look-ups see the template, but
 * its handler runs only for the copy that each instance gets.
 */
export function isInstanceTemplate({ handler, subject, type }: DeclarationRecord): boolean {
  const isOfClass = !subject.instance && !isFreeStanding(subject);
  return handler.perInstance && type === 'CODE' && isOfClass && !subject.static;
}

export function listedIn(pkg: PackageRecord): DeclarationRecord[] {
  return pkg.subjects.toArray().flatMap(declarationsOn).filter(isListed);
}

export function listedPackages(): PackageRecord[] {
  return [...registry.listed];
}

export function allListed(): DeclarationRecord[] {
  return listedPackages().flatMap(listedIn);
}

export function register(declaration: DeclarationRecord): void {
  const { subject } = declaration;
  const { attribute } = declaration.use;
  declaration.serial = tick();
  declaration.older = subject.newest;
  subject.newest = declaration;
  const isOfClass = !subject.instance && !isFreeStanding(subject);
  if (isOfClass) attribute.revision++;
  else if (subject.instance) attribute.onInstances = true;
  if (isOfClass || isListed(declaration)) listSubject(subject);
  registryHooks.onDeclared?.(declaration);
}

export function listSubject(subject: Subject): void {
  if (subject.isListed) return;
  subject.isListed = true;
  if (subject.package.subjects.add(subject) === 1) registry.listed.add(subject.package);
  registryHooks.onListed?.(subject);
}

/**
 * Drops the subject's declarations that are no longer live, and unlists the subject if none is
 * left.
 */
export function pruneSubject(subject: Subject): void {
  const live = declarationsOn(subject);
  for (let each = subject.newest; each; each = each.older) each.use.attribute.revision++;
  subject.newest = undefined;
  for (const declaration of live) {
    declaration.older = subject.newest;
    subject.newest = declaration;
  }
  const { subjects } = subject.package;
  if (live.length || !subject.isListed) return;
  subject.isListed = false;
  subjects.delete(subject);
  if (!subjects.size) registry.listed.delete(subject.package);
  registryHooks.onUnlisted?.(subject);
}

export function removeDeclarations(declarations: readonly DeclarationRecord[]): void {
  for (const declaration of declarations) declaration.serial = 0;
  for (const subject of new Set(declarations.map((each) => each.subject))) pruneSubject(subject);
}

/** Removes every declaration of these subjects, as if it had never been made. */
export function withdrawSubjects(subjects: readonly Subject[]): void {
  removeDeclarations(subjects.flatMap(declarationsOn));
  // A subject whose text list was all taken by a `modify` hook is listed without any declaration.
  subjects.forEach(pruneSubject);
}

function rankInClass(subject: Subject): number {
  if (subject.kind === 'class') return 2;
  return subject.static ? 1 : 0;
}

export function inDispatchOrder(a: DeclarationRecord, b: DeclarationRecord): number {
  const { subject: first } = a;
  const { subject: second } = b;
  const isSameSort = first.kind === second.kind && first.static === second.static;
  return (
    a.use.rank - b.use.rank ||
    first.group.order - second.group.order ||
    (isSameSort ? 0 : rankInClass(first) - rankInClass(second)) ||
    first.order - second.order ||
    // Parameters sort before their function. Two functions differ by `NaN`, which `||` takes for a tie.
    (a.use.index ?? Infinity) - (b.use.index ?? Infinity) ||
    a.serial - b.serial
  );
}

/** Whether a look-up on `pkg` sees a declaration of that package or of a parent. */
export function isVisibleFrom(
  pkg: PackageRecord | undefined,
  declaration: DeclarationRecord,
): boolean {
  return declaration.handler.inherited || declaration.subject.package === pkg;
}

/**
 * Whether a parent's declaration is overridden by one of `nearer`, the declarations of subclasses.
 */
export function hides(nearer: DeclarationRecord[], declaration: DeclarationRecord): boolean {
  const isSameAttribute = ({ use, type }: DeclarationRecord): boolean =>
    use.attribute === declaration.use.attribute &&
    (type === 'PARAM') === (declaration.type === 'PARAM');
  // A private member is never overridden: the same name in a subclass is a different member.
  return !declaration.subject.private && nearer.some(isSameAttribute);
}
