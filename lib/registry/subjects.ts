import type { Placement } from '../types/event.js';
import { isObject } from '../types/guards.js';
import type { DeclarationRecord, Group, PackageRecord, Subject } from './records.js';
import { state } from './state.js';

export function createSubject(
  pkg: PackageRecord,
  placement: Placement,
  value: unknown,
  group: Group = { order: ++state.clock },
): Subject {
  return {
    package: pkg,
    symbol: placement.symbol,
    kind: placement.kind,
    static: placement.static,
    private: placement.private,
    value,
    newest: undefined,
    group,
    order: 0,
    listed: false,
  };
}

export function isField({ kind }: Placement): boolean {
  return kind === 'field' || kind === 'accessor';
}

export function isPlain({ kind }: Placement): boolean {
  return kind === 'function' || kind === 'value';
}

/** Lets a look-up by `value` find the subject, without keeping the value alive. */
export function remember(value: unknown, subject: Subject): void {
  if (!isObject(value)) return;
  const subjects = state.byValue.get(value) ?? new Set();
  // A value that many instances share must not keep them all alive.
  if (subject.instance && [...subjects].some((other) => other.instance)) return;
  state.byValue.set(value, subjects.add(subject));
}

export function forget(value: unknown, subject: Subject): void {
  state.byValue.get(value as object)?.delete(subject);
}

/** Gives the subject a new value. Look-ups by the old one and by the new one both find it. */
export function hold(subject: Subject, value: unknown): void {
  if (value === subject.value) return;
  remember(subject.value, subject);
  remember(value, subject);
  subject.value = value;
}

/** The subjects of separate calls on one value, as in `A()(B()(value))`: they are one declaration. */
export function peersOf(subject: Subject): Subject[] {
  if (!isPlain(subject)) return [subject];
  const others = state.byValue.get(subject.value as object) ?? [];
  const peers = [...others].filter((other) => isPlain(other) && other.value === subject.value);
  return [...new Set([subject, ...peers])];
}

export function isLive({ serial, subject }: DeclarationRecord): boolean {
  return serial > subject.package.disposedAt;
}

/** The live declarations on a subject, the oldest first. */
export function declarationsOn(subject: Subject): DeclarationRecord[] {
  const declarations = [];
  for (let each = subject.newest; each && isLive(each); each = each.older) declarations.push(each);
  return declarations.reverse();
}

export function isListed({ subject, handler }: DeclarationRecord): boolean {
  if (subject.kind === 'function') return handler.listed;
  return subject.kind === 'value' ? !!subject.named : !subject.instance;
}

export function register(declaration: DeclarationRecord): void {
  const { subject } = declaration;
  const { attribute } = declaration.use;
  declaration.older = subject.newest;
  subject.newest = declaration;
  if (subject.instance) attribute.onInstances = true;
  else if (!isPlain(subject)) attribute.answers = undefined;
  if (isListed(declaration)) list(subject);
}

export function list(subject: Subject): void {
  if (subject.listed) return;
  const pkg = subject.package;
  subject.listed = true;
  if (pkg.subjects.push(subject) === pkg.indexed + 1) {
    state.listed.add(pkg);
    state.unindexed.add(pkg);
  }
}

/** Takes back every declaration of these subjects, as if it had never been made. */
export function withdraw(subjects: readonly Subject[]): void {
  for (const subject of subjects) {
    for (const declaration of declarationsOn(subject)) declaration.serial = 0;
  }
  const listed = subjects.filter((subject) => subject.listed);
  for (const pkg of new Set(listed.map((subject) => subject.package))) sweep(pkg);
}

/** Lets go of the package's declarations that are withdrawn or disposed. */
export function sweep(pkg: PackageRecord): void {
  for (const subject of pkg.subjects) {
    for (let each = subject.newest; each; each = each.older) each.use.attribute.answers = undefined;
    subject.listed = !!subject.newest && isLive(subject.newest);
    if (!subject.listed) subject.newest = undefined;
  }
  pkg.subjects = pkg.subjects.filter((subject) => subject.listed);
  pkg.unresolved = pkg.unresolved.filter(isLive);
  pkg.members.clear();
  pkg.indexed = 0;
  for (const packages of [state.listed, state.unindexed]) {
    if (pkg.subjects.length) packages.add(pkg);
    else packages.delete(pkg);
  }
}

function rankInClass(subject: Subject): number {
  return subject.kind === 'class' ? 2 : Number(subject.static);
}

export function inDispatchOrder(a: DeclarationRecord, b: DeclarationRecord): number {
  return (
    a.subject.group.order - b.subject.group.order ||
    rankInClass(a.subject) - rankInClass(b.subject) ||
    a.subject.order - b.subject.order ||
    a.serial - b.serial
  );
}
