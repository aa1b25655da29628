import { callOf, type Origin } from '../core/location.js';
import { badTarget } from '../core/messages.js';
import { BOOLEAN, checkOptions, type Rule } from '../core/options.js';
import { findDescriptor } from '../core/reflection.js';
import { tick } from '../core/registry/clock.js';
import { withdrawSubjects } from '../core/registry/declarations.js';
import { toPackage } from '../core/registry/package.js';
import type { Group, Subject, UseRecord } from '../core/registry/records.js';
import { descriptorKeyOf } from '../core/registry/referent.js';
import { isField } from '../core/registry/subjects.js';
import type { AnyClass, Key } from '../core/types/model.js';
import type { ClassMemberUses } from '../core/types/use.js';
import { isKey, isObject, toKey } from '../core/utils/guards.js';
import { hookAccessor, initFieldAccess, kindOf } from './adapters/descriptors.js';
import { recordsOf } from './attach.js';
import { declareMember } from './declare/decorate-member.js';
import { createMember, type Member } from './declare/member.js';

/** The third argument of `attachMembers`. */
export interface AttachMembersOptions {
  /** Whether the keys are static. Default: the instance member if there is one, else the static. */
  static?: boolean;
  /** Keys of instance fields, which cannot be seen on the class and would look like typos. */
  fields?: readonly PropertyKey[];
}

interface PlannedMember {
  holder: object;
  key: Key;
  uses: UseRecord[];
  /** The original descriptor, to restore on failure. */
  before: PropertyDescriptor | undefined;
}

const KEYS: Rule = [(value) => Array.isArray(value) && value.every(isKey), 'a list of keys'];

function isStaticKey(owner: AnyClass, key: Key): boolean {
  const descriptor = findDescriptor(owner, key);
  // Every function has a read-only `name` and `length`.
  if (key in Function.prototype) return Object.hasOwn(owner, key) && descriptor?.writable !== false;
  return !!descriptor;
}

function cannotBeOnMethod(use: UseRecord): boolean {
  return !use.expand && !use.attribute.handlers.CODE;
}

/** The object that a key belongs to: the prototype, or the class itself for a static member. */
function findHolder(
  call: Origin,
  owner: AnyClass,
  key: Key,
  uses: UseRecord[],
  options: AttachMembersOptions,
): object {
  const { prototype } = owner;
  const mayBeOnInstance = options.static !== true;
  if (mayBeOnInstance && (key in prototype || options.fields?.map(toKey).includes(key)))
    return prototype;
  if (options.static !== false && isStaticKey(owner, key)) return owner;
  if (mayBeOnInstance && uses.every(cannotBeOnMethod)) return prototype;
  const expected = `a member that ${owner.name} has or, for an instance field, its key in { fields }`;
  throw badTarget({ use: call, subject: { symbol: key } }, expected);
}

function applyUses(
  owner: AnyClass,
  { holder, key, uses }: PlannedMember,
  group: Group,
  subjects: Subject[],
): void {
  const isStatic = holder === owner;
  let subject: Member | undefined;
  for (const use of uses) {
    const descriptor = findDescriptor(holder, key);
    // Methods are not enumerable, so an enumerable static function is a field's value.
    const holdsValue = isStatic && descriptor?.enumerable && 'value' in descriptor;
    const kind = holdsValue ? 'field' : kindOf(descriptor, use, toPackage(owner));
    if (subject?.kind !== kind) {
      const placement = { symbol: key, kind, static: isStatic, private: false };
      const code = isField(placement) ? undefined : descriptor?.[descriptorKeyOf(placement)];
      subject = createMember(toPackage(owner), placement, code, group);
      subject.order = subjects.push(subject);
      initFieldAccess(subject, holder, descriptor);
    }
    declareMember(subject, use);
    const hooked = subject.field && descriptor && hookAccessor(subject, descriptor);
    if (hooked) Object.defineProperty(holder, key, hooked);
  }
}

/**
 * Puts attributes on the members of a class, in code without decorator syntax: all of them, or none.
 *
 * @example
 * const Route = ATTR({ name: 'Route', phases: [] });
 * class Users { list() {} }
 * attachMembers(Users, { list: Route('/users') });
 * console.log(Route.get(Users, 'list')); // [ '/users' ]
 */
export function attachMembers<Class extends AnyClass>(
  owner: Class,
  members: ClassMemberUses<NoInfer<Class>>,
  options: AttachMembersOptions = {},
): Class {
  const call = callOf('attachMembers', attachMembers);
  if (typeof owner !== 'function' || !owner.prototype || !isObject(members)) {
    throw badTarget({ use: call }, "a class, and an object from its members' keys to uses");
  }
  checkOptions(call, options, { static: BOOLEAN, fields: KEYS });
  const planned = Reflect.ownKeys(members).map((key): PlannedMember => {
    const uses = recordsOf(call, Reflect.get(members, key));
    const holder = findHolder(call, owner, key, uses, options);
    return { holder, key, uses, before: Object.getOwnPropertyDescriptor(holder, key) };
  });

  const group = { order: tick() };
  const subjects: Subject[] = [];
  try {
    for (const member of planned) applyUses(owner, member, group, subjects);
  } catch (error) {
    withdrawSubjects(subjects);
    for (const { holder, key, before } of planned) {
      if (before) Reflect.defineProperty(holder, key, before);
      else Reflect.deleteProperty(holder, key);
    }
    throw error;
  }
  return owner;
}
