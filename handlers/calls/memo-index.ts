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
const functions = new WeakMap<object, Memo[]>();

export function membersIn(pkg: Package): MemoizedMember[] {
  return members.get(pkg) ?? [];
}

export function fileMember(pkg: Package, place: Placement, memo: Memo): void {
  const member = { package: pkg, symbol: place.symbol, static: place.static, memo };
  members.set(pkg, [...membersIn(pkg), member]);
}

/** The key is a function, or what `tied` gives for its layer of `Memoize`. */
export function memosUnder(key: object | undefined): Memo[] {
  return (key && functions.get(key)) ?? [];
}

export function fileFunction(key: object, memo: Memo): void {
  functions.set(key, [...memosUnder(key), memo]);
}
