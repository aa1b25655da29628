// The index in which `Memoize.clear` looks up the memos of a function or of a class's members.

import type { Key, Package, Placement } from 'attribute-handlers';
import type { Memo } from './memo.js';

export interface MemoizedMember {
  package: Package;
  symbol: Key;
  static: boolean;
  memo: Memo;
}

const members = new WeakMap<Package, MemoizedMember[]>();
/** By parent class. The members are held weakly, so that a class does not keep its subclasses alive. */
const subclassMembers = new WeakMap<Package, WeakRef<MemoizedMember>[]>();
const functions = new WeakMap<object, Memo[]>();

export function membersIn(pkg: Package): MemoizedMember[] {
  return members.get(pkg) ?? [];
}

export function registerMember(pkg: Package, place: Placement, memo: Memo): MemoizedMember {
  const member = { package: pkg, symbol: place.symbol, static: place.static, memo };
  members.set(pkg, [...membersIn(pkg), member]);
  return member;
}

/** The memoized members of a class's subclasses. A member is listed only after its first call. */
export function membersOfSubclasses(pkg: Package): MemoizedMember[] {
  return (subclassMembers.get(pkg) ?? []).flatMap((reference) => reference.deref() ?? []);
}

export function registerWithParent(parent: Package, member: MemoizedMember): void {
  subclassMembers.set(
    parent,
    [...membersOfSubclasses(parent), member].map((each) => new WeakRef(each)),
  );
}

/** `key` is a function, or the object that `tied` returns for the function's `Memoize` wrap. */
export function memosFor(key: object | undefined): Memo[] {
  return (key && functions.get(key)) ?? [];
}

export function registerFunction(key: object, memo: Memo): void {
  functions.set(key, [...memosFor(key), memo]);
}
