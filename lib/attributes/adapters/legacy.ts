// The adapter for legacy member decorators. A legacy class decorator is just a plain call.

import { badTarget, behindGetter } from '../../core/messages.js';
import { isPrototype, nameOf } from '../../core/reflection.js';
import { declarationsOn } from '../../core/registry/declarations.js';
import { packageOfPrototype, toPackage } from '../../core/registry/package.js';
import type { DeclarationRecord, PackageRecord, UseRecord } from '../../core/registry/records.js';
import { descriptorKeyOf } from '../../core/registry/referent.js';
import { isField } from '../../core/registry/subjects.js';
import { forwarderTo } from '../../core/replace/inherit.js';
import type { AnyClass, Key } from '../../core/types/model.js';
import { isKey } from '../../core/utils/guards.js';
import { type ClassDefinition, classDefinitionOf } from '../declare/class-definition.js';
import { createClassSubject, declareClass } from '../declare/classes.js';
import { decorateMember, memberFor } from '../declare/decorate-member.js';
import { declareIfSimple } from '../declare/fast-path.js';
import { onStaticDefined } from '../declare/fields.js';
import type { Member } from '../declare/member.js';
import { onParameters } from '../declare/parameters.js';
import { hookAccessor, initFieldAccess, kindOf } from './descriptors.js';

/** Babel passes a descriptor for a field too, with a function that gives the initial value. */
type LegacyDescriptor = PropertyDescriptor & { initializer?: (() => unknown) | null };

export function isLegacyCall(args: unknown[]): boolean {
  const [target, key, descriptor] = args;
  if (args.length !== 3 || !isKey(key)) return false;
  const isHolder = isPrototype(target) || (typeof target === 'function' && !!target.prototype);
  return isHolder && (!descriptor || 'configurable' in Object(descriptor));
}

function packageOfHolder(use: UseRecord, holder: object): PackageRecord {
  const isStatic = typeof holder === 'function';
  const owner = (isStatic ? holder : holder?.constructor) as AnyClass | undefined;
  if (owner?.prototype && (isStatic || owner.prototype === holder)) return toPackage(owner);
  throw badTarget({ use }, 'one value, or use it on a member of a class');
}

function descriptorOfField(
  member: Member,
  holder: object,
  descriptor?: LegacyDescriptor,
): LegacyDescriptor | undefined {
  // Babel defines a static field again afterwards, and would undo a replacement.
  if (member.static && descriptor && 'initializer' in descriptor) {
    return { ...descriptor, initializer: () => Reflect.get(holder, member.symbol) };
  }
  return descriptor && hookAccessor(member, descriptor);
}

/**
 * Whether the member was written as a method. A decorator below may have changed the descriptor
 * that is passed along, but the class still has the original.
 */
function isWrittenAsMethod(holder: object, key: Key): boolean {
  const written = Object.getOwnPropertyDescriptor(holder, key);
  return typeof written?.value === 'function' && !written.enumerable;
}

function refuseBehindGetter(declaration: DeclarationRecord): never {
  throw behindGetter(declaration);
}

function applyToDescriptor(
  definition: ClassDefinition,
  use: UseRecord,
  holder: object,
  key: Key,
  descriptor: LegacyDescriptor | undefined,
): LegacyDescriptor | undefined {
  const getter = descriptor?.get;
  const isBehindGetter = !!getter && isWrittenAsMethod(holder, key);
  const kind = isBehindGetter ? 'method' : kindOf(descriptor, use, definition.package);
  const placement = { symbol: key, kind, static: typeof holder === 'function', private: false };
  const descriptorKey = descriptorKeyOf(placement);
  let code = isField(placement) ? undefined : descriptor?.[descriptorKey];
  if (isBehindGetter) code = forwarderTo((self) => getter.call(self));
  const member = memberFor(definition, use, placement, code);
  if (isBehindGetter) member.replace = refuseBehindGetter;
  initFieldAccess(member, holder, descriptor);
  decorateMember(definition, member, use);
  const isBareField = kind === 'field' && (!descriptor || 'initializer' in descriptor);
  if (isBareField && declarationsOn(member).some(({ handler }) => handler.beforeCheck)) {
    return descriptorThatReports(member, holder);
  }
  const changes = member.field
    ? descriptorOfField(member, holder, descriptor)
    : member.value !== code && { [descriptorKey]: member.value };
  // Changes the descriptor in place: helpers that combine decorators, such as NestJS's, drop what
  // each decorator returns.
  return changes ? Object.assign(descriptor ?? {}, changes) : undefined;
}

/**
 * Legacy decorators give no sign that a member's last one has run, except that the compiler then
 * defines the member with the descriptor that they have returned. So this one calls `onStaticDefined`
 * when it is read. It has no `value` or `get`, so that defining it leaves the member as it is.
 */
function descriptorThatReports(member: Member, holder: object): PropertyDescriptor {
  return {
    get configurable(): boolean {
      onStaticDefined(member, holder);
      return true;
    },
  };
}

/** `key` is `undefined` for a constructor's parameter. */
function applyToParameter(
  definition: ClassDefinition,
  use: UseRecord,
  holder: object,
  key: Key | undefined,
  index: number,
): undefined {
  const directive = onParameters(use, [[index, use]]);
  if (key !== undefined) {
    applyToDescriptor(
      definition,
      directive,
      holder,
      key,
      Object.getOwnPropertyDescriptor(holder, key),
    );
    return;
  }
  const owner = holder as AnyClass;
  try {
    declareClass(createClassSubject(definition.package, owner, nameOf(owner)), [directive]);
  } catch (error) {
    definition.abandon();
    throw error;
  }
}

export function applyLegacy(
  use: UseRecord,
  holder: object,
  key: Key,
  descriptor: LegacyDescriptor | number | undefined,
): LegacyDescriptor | undefined {
  const definition = classDefinitionOf(packageOfPrototype(holder) ?? packageOfHolder(use, holder));
  if (typeof descriptor === 'number')
    return applyToParameter(definition, use, holder, key, descriptor);
  const isInstanceMethod = typeof descriptor?.value === 'function' && typeof holder === 'object';
  if (isInstanceMethod && declareIfSimple(definition, use, key, descriptor.value)) return undefined;
  return applyToDescriptor(definition, use, holder, key, descriptor);
}
