// Hands new declarations to the running scope or to their dispatchers.

import { shared } from '../core/global-state.js';
import { isInstanceTemplate, isListed } from '../core/registry/declarations.js';
import type {
  DeclarationRecord,
  DispatcherRecord,
  PackageRecord,
} from '../core/registry/records.js';
import { running } from './running.js';

/** For each package, the dispatchers that may hold declarations which the package does not list. */
const unlistedDispatchers = shared(
  'dispatchers',
  () => new WeakMap<PackageRecord, Set<DispatcherRecord>>(),
);

/** Whether the declaration needs a dispatcher: it has a phase after `declare`, and is no instance template. */
export function hasLaterPhases(declaration: DeclarationRecord): boolean {
  return declaration.handler.isDispatched && !isInstanceTemplate(declaration);
}

export function byDispatcher(
  declarations: DeclarationRecord[],
): Map<DispatcherRecord, DeclarationRecord[]> {
  return groupBy(declarations.filter(hasLaterPhases), ({ handler }) => handler.dispatcher);
}

export function unlistedIn(pkg: PackageRecord): DeclarationRecord[] {
  return [...(unlistedDispatchers.get(pkg) ?? [])].flatMap(({ unlisted }) => unlisted.heldIn(pkg));
}

export function trackUnlisted(
  dispatcher: DispatcherRecord,
  declarations: DeclarationRecord[],
): void {
  const unlisted = declarations.filter((declaration) => !isListed(declaration));
  dispatcher.unlisted.add(unlisted);
  for (const { subject } of unlisted) {
    unlistedDispatchers.set(
      subject.package,
      (unlistedDispatchers.get(subject.package) ?? new Set()).add(dispatcher),
    );
  }
}

/** Gives the running scope, if any, the declarations for its dispatcher. Returns the rest. */
function offerToScope(declarations: DeclarationRecord[]): DeclarationRecord[] {
  return running.frame?.scope?.adopt(declarations) ?? declarations;
}

export function enqueueForClass(declaration: DeclarationRecord): void {
  if (hasLaterPhases(declaration)) declaration.handler.dispatcher.addSoon(declaration);
}

export function enqueueForValue(declarations: DeclarationRecord[]): void {
  for (const [dispatcher, own] of byDispatcher(offerToScope(declarations))) {
    trackUnlisted(dispatcher, own);
    dispatcher.addAtOnce(own);
  }
}

/** An instance's handlers never run at once, because a subclass's constructor may still be running. */
export function enqueueForInstance(declarations: DeclarationRecord[]): void {
  for (const [dispatcher, own] of byDispatcher(offerToScope(declarations))) {
    trackUnlisted(dispatcher, own);
    for (const declaration of own) dispatcher.addSoon(declaration, own);
  }
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
