// Hands declarations to their dispatchers.

import { shared } from '../copies/shared.js';
import { isListed, isPattern } from '../registry/declarations.js';
import type { DeclarationRecord, DispatcherRecord, PackageRecord } from '../registry/records.js';

/** The dispatchers that may hold declarations of a package which it does not list itself. */
const withUnlisted = shared(
  'dispatchers',
  () => new WeakMap<PackageRecord, Set<DispatcherRecord>>(),
);

export function hasLaterPhases(declaration: DeclarationRecord): boolean {
  return declaration.handler.isDispatched && !isPattern(declaration);
}

export function byDispatcher(
  declarations: DeclarationRecord[],
): Map<DispatcherRecord, DeclarationRecord[]> {
  const groups = new Map<DispatcherRecord, DeclarationRecord[]>();
  for (const declaration of declarations.filter(hasLaterPhases)) {
    const { dispatcher } = declaration.handler;
    const group = groups.get(dispatcher);
    if (group) group.push(declaration);
    else groups.set(dispatcher, [declaration]);
  }
  return groups;
}

export function unlistedIn(pkg: PackageRecord): DeclarationRecord[] {
  return [...(withUnlisted.get(pkg) ?? [])].flatMap(({ unlisted }) => unlisted.heldIn(pkg));
}

function noteUnlisted(dispatcher: DispatcherRecord, declarations: DeclarationRecord[]): void {
  const unlisted = declarations.filter((declaration) => !isListed(declaration));
  dispatcher.unlisted.add(unlisted);
  for (const { subject } of unlisted) {
    withUnlisted.set(
      subject.package,
      (withUnlisted.get(subject.package) ?? new Set()).add(dispatcher),
    );
  }
}

export function dispatchOfClass(declaration: DeclarationRecord): void {
  if (hasLaterPhases(declaration)) declaration.handler.dispatcher.addSoon(declaration);
}

export function dispatchOfValue(declarations: DeclarationRecord[]): void {
  for (const [dispatcher, own] of byDispatcher(declarations)) {
    noteUnlisted(dispatcher, own);
    dispatcher.addAtOnce(own);
  }
}

/** Not at once, because a subclass's constructor may still be running. */
export function dispatchOfInstance(declarations: DeclarationRecord[]): void {
  for (const [dispatcher, own] of byDispatcher(declarations)) {
    noteUnlisted(dispatcher, own);
    for (const declaration of own) dispatcher.addSoon(declaration);
  }
}
