// Indexes subjects by member and by value. Declaring only appends to a package's list, and the
// index is built on demand, so a program without look-ups never pays for it.

import { shared } from '../../core/global-state.js';
import { listedPackages } from '../../core/registry/declarations.js';
import { registryHooks } from '../../core/registry/hooks.js';
import type { PackageRecord, Subject } from '../../core/registry/records.js';
import { indexByValue, isFreeStanding } from '../../core/registry/subjects.js';
import type { Key } from '../../core/types/model.js';

interface MemberIndex {
  members: WeakMap<PackageRecord, Map<Key | undefined, Set<Subject>>>;
  /** The subjects that are not in `members` yet. Unset until the program's first look-up. */
  unindexed?: Set<Subject>;
}

const index: MemberIndex = shared('look-ups', () => ({ members: new WeakMap() }));

export function memberKey(subject: Subject): Key | undefined {
  return subject.kind === 'class' ? undefined : subject.symbol;
}

function addToIndex(subject: Subject): void {
  indexByValue(subject.value, subject);
  const pkg = subject.package;
  // A plain value in a class's package is not a member of the class.
  if (isFreeStanding(subject) && !pkg.namespace) return;
  const members = index.members.get(pkg) ?? new Map();
  const key = memberKey(subject);
  members.set(key, (members.get(key) ?? new Set()).add(subject));
  index.members.set(pkg, members);
}

function removeFromIndex(subject: Subject): void {
  index.unindexed?.delete(subject);
  const members = index.members.get(subject.package);
  const key = memberKey(subject);
  const subjects = members?.get(key);
  if (subjects?.delete(subject) && !subjects.size) members?.delete(key);
}

/** Returns the subjects listed so far, in a set that the registry keeps up to date from now on. */
function subscribeToRegistry(): Set<Subject> {
  const fresh = new Set(listedPackages().flatMap((pkg) => pkg.subjects.toArray()));
  registryHooks.onListed = (subject) => fresh.add(subject);
  registryHooks.onUnlisted = removeFromIndex;
  return fresh;
}

export function updateIndex(): void {
  index.unindexed ??= subscribeToRegistry();
  if (!index.unindexed.size) return;
  for (const subject of index.unindexed) addToIndex(subject);
  index.unindexed.clear();
}

export function memberSubjects(
  pkg: PackageRecord,
  member: Key | undefined,
  isStatic: boolean,
): Subject[] {
  updateIndex();
  const subjects = [...(index.members.get(pkg)?.get(member) ?? [])];
  return subjects.filter((subject) => member === undefined || subject.static === isStatic);
}
