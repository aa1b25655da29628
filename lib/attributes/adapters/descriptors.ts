// Helpers for members given as property descriptors, by legacy decorators and `attachMembers`.

import type { PackageRecord, Subject, UseRecord } from '../../core/registry/records.js';
import { asScalar, propertyScalar, unwrap } from '../../core/registry/values.js';
import type { AnyFunction, Kind, Scalar } from '../../core/types/model.js';
import { actsOnInstances, handlesFields, instantiateField } from '../declare/fields.js';
import type { Field, Member } from '../declare/member.js';

/** Whether the use treats a get/set pair as a getter, rather than as a field. */
export function isForCode(use: UseRecord, pkg: PackageRecord): boolean {
  return use.expand ? !!use.isForCode?.(pkg) : !handlesFields(use);
}

/** An `accessor` and a get/set pair look alike here, so the attribute's own types decide. */
export function kindOf(
  descriptor: PropertyDescriptor | undefined,
  use: UseRecord,
  pkg: PackageRecord,
): Kind {
  const { get, set, value } = descriptor ?? {};
  if (get && set) return isForCode(use, pkg) ? 'getter' : 'accessor';
  if (get) return 'getter';
  if (set) return 'setter';
  return typeof value === 'function' ? 'method' : 'field';
}

function accessorScalar(owner: object, { get, set }: PropertyDescriptor): Scalar {
  return asScalar({
    get value(): unknown {
      return (get as AnyFunction).call(owner);
    },
    set value(value: unknown) {
      (set as AnyFunction).call(owner, value);
    },
  });
}

/**
 * Gives a static field its box. Marks a plain instance field as lacking an initializer: only a construction
 * hook can get at it.
 */
export function initFieldAccess(
  member: Member,
  holder: object,
  descriptor: PropertyDescriptor = {},
): void {
  if (descriptor.get && descriptor.set) member.isPair = true;
  if (!member.field || member.value) return;
  const isAccessor = member.kind === 'accessor';
  if (!member.static) member.field.lacksInitializer = !isAccessor;
  else if (isAccessor) member.value = accessorScalar(holder, descriptor);
  else member.value = propertyScalar(holder, member.symbol);
}

/**
 * A descriptor that routes an accessor's reads and writes through its box, which handlers may
 * replace. `undefined` if the accessor needs none or is hooked already.
 */
export function hookAccessor(
  member: Member,
  descriptor: PropertyDescriptor,
): PropertyDescriptor | undefined {
  const field = member.field as Field;
  const isNeeded = member.static || member.waiting || actsOnInstances(field);
  if (member.kind !== 'accessor' || field.isHooked || !isNeeded) return undefined;
  field.isHooked = true;
  const subjectByOwner = new WeakMap<object, Subject>();
  const original = { ...descriptor };

  /** Without a construction hook, an instance's declarations are made at its first access. */
  function boxOf(owner: object): Scalar {
    if (member.static) return member.value as Scalar;
    const known = subjectByOwner.get(owner) ?? subjectByOwner.get(unwrap(owner));
    if (known) return known.value as Scalar;
    try {
      instantiateField(member, owner, accessorScalar(owner, original), subjectByOwner);
    } catch (error) {
      // Otherwise the next access would go through without the guard that failed.
      subjectByOwner.delete(owner);
      throw error;
    }
    return boxOf(owner);
  }

  return {
    ...descriptor,
    get(this: object): unknown {
      return boxOf(this).value;
    },
    set(this: object, value: unknown): void {
      boxOf(this).value = value;
    },
  };
}
