// Hands declarations to their dispatchers, and takes a package's back.

import { shared } from '../copies/shared.js';
import type { AttributeError } from '../errors/attribute-error.js';
import { phaseFailed } from '../errors/messages.js';
import { tick } from '../registry/clock.js';
import { sweep } from '../registry/declarations.js';
import type { DeclarationRecord, DispatcherRecord, PackageRecord } from '../registry/records.js';

const dispatchersOf = shared(
  'dispatchers',
  () => new WeakMap<PackageRecord, Set<DispatcherRecord>>(),
);

/** The dispatcher that has work to do for the declaration, if one has. */
function enlist({ handler, subject }: DeclarationRecord): DispatcherRecord | undefined {
  const { phases, dispatcher } = handler;
  if (!phases.check && !phases.init && !phases.end) return undefined;
  const known = dispatchersOf.get(subject.package);
  if (known) known.add(dispatcher);
  else dispatchersOf.set(subject.package, new Set([dispatcher]));
  return dispatcher;
}

export function dispatchSoon(declaration: DeclarationRecord): void {
  enlist(declaration)?.addSoon(declaration);
}

export function dispatchAtOnce(declarations: DeclarationRecord[]): void {
  for (const dispatcher of new Set(declarations.map(enlist))) {
    dispatcher?.addAtOnce(declarations.filter((each) => enlist(each) === dispatcher));
  }
}

export async function disposePackage(pkg: PackageRecord): Promise<void> {
  const cutoff = tick();
  const isOwn = ({ subject, serial }: DeclarationRecord): boolean =>
    subject.package === pkg && serial <= cutoff;
  const errors: AttributeError[] = [];
  for (const dispatcher of dispatchersOf.get(pkg) ?? []) {
    await dispatcher.release(isOwn).catch((error) => errors.push(...error.errors));
  }
  pkg.disposedAt = Math.max(pkg.disposedAt, cutoff);
  for (const subject of pkg.subjects) sweep(subject);
  if (errors.length) throw phaseFailed('end', errors);
}
