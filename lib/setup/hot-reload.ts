// Hot reload: when a dev server runs a module again or removes it, its old declarations are
// disposed of.

import { tick } from '../core/registry/clock.js';
import { isListed, listedIn, removeDeclarations } from '../core/registry/declarations.js';
import { registryHooks } from '../core/registry/hooks.js';
import type { DeclarationRecord, PackageRecord } from '../core/registry/records.js';
import { byDispatcher, hasLaterPhases, unlistedIn } from '../lifecycle/enqueue.js';

interface Module {
  declarations: Set<DeclarationRecord>;
  packages: Set<PackageRecord>;
}

const modules = new Map<string | undefined, Module>();
/** The module whose top-level `new` is running. */
let constructingModule: Module | undefined;

function noteDeclaration(declaration: DeclarationRecord): void {
  if (!isListed(declaration) && !hasLaterPhases(declaration)) return;
  const { site } = declaration.use;
  if ('file' in site) modules.get(site.file)?.declarations.add(declaration);
  if (declaration.subject.instance) constructingModule?.declarations.add(declaration);
}

export function noteClass(file: string, pkg: PackageRecord): void {
  modules.get(file)?.packages.add(pkg);
}

/** Assigns new instances to this module until the returned function is called. */
export function enterModule(file: string): () => void {
  const outer = constructingModule;
  constructingModule = modules.get(file);
  return () => {
    constructingModule = outer;
  };
}

/** `enterModule` around a callback, for code that an earlier release of the plug-in generated. */
export function madeBy(file: string, make: () => unknown): unknown {
  const leave = enterModule(file);
  try {
    return make();
  } finally {
    leave();
  }
}

export function dropModule(file: string): void {
  const { declarations = [], packages = [] } = modules.get(file) ?? {};
  modules.delete(file);
  const ofClasses = [...packages].flatMap((pkg) => [...listedIn(pkg), ...unlistedIn(pkg)]);
  const old = [...new Set([...declarations, ...ofClasses])];
  // Remove them synchronously, so that no look-up finds both the old and the new declarations.
  removeDeclarations(old);
  for (const pkg of packages) pkg.disposedAt = tick();
  for (const [dispatcher, own] of byDispatcher(old)) dispatcher.releaseFirst(own);
}

export function startModule(file: string): void {
  dropModule(file);
  modules.set(file, { declarations: new Set(), packages: new Set() });
  registryHooks.onDeclared = noteDeclaration;
}
