// A decorator above ours, such as MobX's, may store an accessor's value itself and never call our
// getter and setter. That would bypass a wrap, so the accessor is read once to find out.

import { toPackage } from '../core/registry/package.js';
import type { AccessorProbe, DeclarationRecord, Subject } from '../core/registry/records.js';
import type { AnyClass } from '../core/types/model.js';
import { bypassed } from './messages.js';

/**
 * Whether another decorator's getter has replaced ours. Assumed for a private accessor, whose
 * descriptor cannot be read.
 */
function mayHaveForeignGetter(owner: object | null, member: Subject, ours: unknown): boolean {
  if (!owner || member.private) return member.private;
  const descriptor = Object.getOwnPropertyDescriptor(owner, member.symbol);
  if (!descriptor) return mayHaveForeignGetter(Object.getPrototypeOf(owner), member, ours);
  const holder = (member.static ? owner : owner.constructor) as AnyClass;
  return descriptor.get !== ours && toPackage(holder) === member.package;
}

export function refuseIfBypassed(
  declaration: DeclarationRecord,
  owner: object,
  probe: AccessorProbe,
): void {
  if (!mayHaveForeignGetter(owner, declaration.subject, probe.ourGetter)) return;
  probe.isReading = true;
  try {
    probe.access.get(owner);
  } finally {
    probe.isReading = false;
  }
  if (!probe.hasReachedOurs) throw bypassed(declaration);
}
