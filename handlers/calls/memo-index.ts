// Where `Memoize.clear` finds the results of a function or of a class's member.

import type { Key, Package, Placement } from 'attribute-handlers';
import type { Memo } from './memo.js';

export interface MemoizedMember {
  package: Package;
  symbol: Key;
  static: boolean;
  memo: Memo;
}

const members = new WeakMap<Package, MemoizedMember[]>();
/** Weakly, so that a class does not keep its subclasses alive. */
const below = new WeakMap<Package, WeakRef<MemoizedMember>[]>();
const functions = new WeakMap<object, Memo[]>();

export function membersIn(pkg: Package): MemoizedMember[] {
  return members.get(pkg) ?? [];
}

export function fileMember(pkg: Package, place: Placement, memo: Memo): MemoizedMember {
  const member = { package: pkg, symbol: place.symbol, static: place.static, memo };
  members.set(pkg, [...membersIn(pkg), member]);
  return member;
}

/** The memoized members of a class's subclasses, as far as they have been called. */
export function membersBelow(pkg: Package): MemoizedMember[] {
  return (below.get(pkg) ?? []).flatMap((reference) => reference.deref() ?? []);
}

export function fileBelow(parent: Package, member: MemoizedMember): void {
  below.set(
    parent,
    [...membersBelow(parent), member].map((each) => new WeakRef(each)),
  );
}

/** The key is a function, or what `tied` gives for its layer of `Memoize`. */
export function memosUnder(key: object | undefined): Memo[] {
  return (key && functions.get(key)) ?? [];
}

export function fileFunction(key: object, memo: Memo): void {
  functions.set(key, [...memosUnder(key), memo]);
}
