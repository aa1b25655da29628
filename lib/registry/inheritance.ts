// Which of a parent's declarations a subclass sees.
import type { DeclarationRecord, PackageRecord } from './records.js';

export function isVisibleFrom(
  pkg: PackageRecord | undefined,
  declaration: DeclarationRecord,
): boolean {
  return declaration.handler.inherited || declaration.subject.package === pkg;
}

export function hides(nearer: DeclarationRecord[], declaration: DeclarationRecord): boolean {
  const isNamesake = ({ use, type }: DeclarationRecord): boolean =>
    use.attribute === declaration.use.attribute &&
    (type === 'PARAM') === (declaration.type === 'PARAM');
  // A private name in a subclass is another member.
  return !declaration.subject.private && nearer.some(isNamesake);
}
