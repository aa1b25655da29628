// Implements `Memoize.clear`: reads its arguments, and finds the memos to clear.

import {
  type AnyAttribute,
  type AnyClass,
  type AnyFunction,
  type Attribute,
  type Key,
  type Package,
  packageOf,
  reftype,
  tied,
  unwrap,
} from 'attribute-handlers';
import { isNonFunctionObject, isObject } from '../../lib/core/utils/guards.js';
import { badClearOptions, badClearTarget, notMemoized } from '../messages.js';
import { applyRule, flag, listOf, objectOf } from '../schemas/rules.js';
import type { Memo } from './memo.js';
import {
  type MemoizedMember,
  membersIn,
  membersOfSubclasses,
  memosFor,
  registerWithParent,
} from './memo-index.js';

type Memoize = AnyAttribute & Pick<Attribute, 'has'>;
type Options = { args?: unknown[]; static?: boolean };

interface ClearRequest {
  attribute: Memoize;
  target: object;
  member: Key | undefined;
  options: Options;
}

const clearOptions = /* @__PURE__ */ objectOf<Options>({
  args: /* @__PURE__ */ listOf((item) => item),
  static: flag,
});

/** The packages of a class (or of an instance's class) and of its parents, the nearest first. */
function packageChainOf(value: object): Package[] {
  const owner =
    typeof value === 'function' ? value : Object.getPrototypeOf(unwrap(value))?.constructor;
  const packages: Package[] = [];
  let pkg: Package | undefined = owner?.prototype && packageOf(owner as AnyClass);
  for (; pkg; pkg = pkg.parent) packages.push(pkg);
  return packages;
}

/**
 * Lets `Memoize.clear(ParentClass)` find this member. The parents are read from `self`, because the
 * member's class may be unknown until the first call.
 */
export function registerWithParents(member: MemoizedMember, self: unknown): void {
  const chain = isObject(self) ? packageChainOf(self) : [];
  const position = chain.indexOf(member.package);
  if (position >= 0)
    for (const parent of chain.slice(position + 1)) registerWithParent(parent, member);
}

/**
 * The memos of a function, or `undefined` if the function has no `Memoize`. The list may be empty,
 * since a function is registered only at its first call.
 */
function memosOf(attribute: Memoize, code: unknown): Memo[] | undefined {
  if (reftype(code) !== 'CODE') return undefined;
  const layer = tied(code, attribute);
  const found = [...memosFor(layer), ...memosFor(code as object)];
  return layer || found.length || attribute.has(code as object) ? found : undefined;
}

function matchingMembers({ target, member, options }: ClearRequest): MemoizedMember[] {
  const chain = packageChainOf(target);
  const ofSubclasses =
    typeof target === 'function' && chain[0] ? membersOfSubclasses(chain[0]) : [];
  const named = [...chain.flatMap(membersIn), ...ofSubclasses].filter(
    ({ symbol }) => member === undefined || symbol === member,
  );
  const onSide = named.filter((each) => each.static === !!options.static);
  if (typeof target !== 'function' || options.static !== undefined) return onSide;
  // Given a class and no `static` option, static methods are cleared too. But where a static and an
  // instance method share the given name, only the instance method is.
  return member !== undefined && onSide.length ? onSide : named;
}

/** Returns whether it found anything memoized, as do `clearFunction` and `clearProperties`. */
function clearMembers(request: ClearRequest): boolean {
  const { target, options } = request;
  const nearest = packageChainOf(target)[0] as Package;
  const isWithin = (owner: object): boolean => packageChainOf(owner).includes(nearest);
  const found = matchingMembers(request);
  for (const { memo, package: pkg, static: isStatic } of found) {
    if (typeof target !== 'function' && !isStatic) memo.clearOwner(target, options.args);
    else memo.clearMany(options.args, pkg === nearest ? undefined : isWithin);
  }
  return found.length > 0;
}

function clearFunction({ attribute, target, options }: ClearRequest): boolean {
  const memos = memosOf(attribute, target);
  for (const memo of memos ?? []) memo.clearMany(options.args);
  return !!memos;
}

/** For functions that were memoized on their own, and then stored on the target. */
function clearProperties({ attribute, target, member, options }: ClearRequest): boolean {
  const isClass = typeof target === 'function';
  if (options.static === !isClass) return false;
  const real = unwrap(target);
  const found = (member === undefined ? Reflect.ownKeys(real) : [member])
    .map((key) => memosOf(attribute, Object.getOwnPropertyDescriptor(real, key)?.value))
    .filter((memos) => memos !== undefined);
  for (const memo of found.flat()) {
    memo.clearOwner(target, options.args);
    // The function may also have been called detached from its object, without a `this`.
    memo.clearOwner(undefined, options.args);
  }
  return found.length > 0;
}

function clearTarget(request: ClearRequest): boolean {
  const hasMembers = clearMembers(request);
  // A given name clears the method or, only if there is no such method, the property.
  if (hasMembers && request.member !== undefined) return true;
  return clearProperties(request) || hasMembers;
}

function readOptions(callee: AnyFunction, given: unknown = {}): Options {
  const result = applyRule(clearOptions, given);
  if (result.issues) throw badClearOptions(callee, result.issues);
  return result.value;
}

export function clearResults(
  attribute: Memoize,
  callee: AnyFunction,
  [target, second, third]: unknown[],
): void {
  const isMemberLeftOut = isNonFunctionObject(second) && third === undefined;
  const [key, given] = isMemberLeftOut ? [undefined, second] : [second, third];
  const isKey = ['undefined', 'string', 'number', 'symbol'].includes(typeof key);
  if (!isKey || !isObject(target)) throw badClearTarget(callee);
  const member = typeof key === 'number' ? String(key) : (key as Key | undefined);
  const options = readOptions(callee, given);

  // A prototype stands for all the instances of its class.
  const owner = Object.getOwnPropertyDescriptor(unwrap(target), 'constructor')?.value;
  const request =
    owner?.prototype === target
      ? { attribute, target: owner, member, options: { ...options, static: false } }
      : { attribute, target, member, options };

  const isFunction = member === undefined && reftype(target) === 'CODE';
  if (!isFunction && member === undefined && options.args) {
    throw badClearOptions(callee, [
      { path: ['args'], message: 'Name the method that they are for' },
    ]);
  }
  const hasFound = isFunction ? clearFunction(request) : clearTarget(request);
  if (!hasFound) throw notMemoized(callee, member);
}
