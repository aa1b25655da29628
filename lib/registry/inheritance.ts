// Which of a parent's declarations a subclass sees.
import type { DeclarationRecord, PackageRecord } from './records.js';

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
