import { shared } from '../copies/shared.js';
import { repeated } from '../errors/messages.js';
import { declarationsOn, isLive } from '../registry/declarations.js';
import type { DeclarationRecord, PackageRecord } from '../registry/records.js';
import { isPlain, peersOf } from '../registry/subjects.js';
import type { Key } from '../types/model.js';

/** The declarations on classes and members that allow no repeat, by package and symbol. */
const singles = shared(
  'repeats',
  () => new WeakMap<PackageRecord, Map<Key, DeclarationRecord[]>>(),
);

/** Those that may be on the same thing. A member can have several subjects, and a class has one for each use. */
function rivalsOf(declaration: DeclarationRecord): DeclarationRecord[] {
  const { subject } = declaration;
  if (isPlain(subject) || subject.instance) return peersOf(subject).flatMap(declarationsOn);
  const bySymbol = singles.get(subject.package) ?? new Map<Key, DeclarationRecord[]>();
  const key = subject.kind === 'class' ? '' : subject.symbol;
  const rivals = bySymbol.get(key)?.filter(isLive) ?? [];
  singles.set(subject.package, bySymbol.set(key, [...rivals, declaration]));
  return rivals;
}

export function refuseRepeat(declaration: DeclarationRecord): void {
  const { subject, use } = declaration;
  const first = rivalsOf(declaration).find(
    (other) =>
      other.use.attribute === use.attribute &&
      other.use.index === use.index &&
      other.subject.kind === subject.kind &&
      other.subject.static === subject.static,
  );
  if (first) throw repeated(declaration, first);
}
