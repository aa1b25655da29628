// Finds a declaration's referent: the function, class, value or box that it holds now.
// `lookupTarget` is the class or instance that a look-up was called with.

import { findDescriptor } from '../reflection.js';
import type { Placement } from '../types/event.js';
import type { AnyClass, Scalar } from '../types/model.js';
import type { DeclarationRecord, Subject } from './records.js';
import { isField, isFreeStanding } from './subjects.js';
import { propertyScalar, unwrap } from './values.js';

/** The part of a property descriptor that holds this kind of member's function. */
export function descriptorKeyOf({ kind }: Pick<Placement, 'kind'>): 'get' | 'set' | 'value' {
  if (kind === 'getter') return 'get';
  return kind === 'setter' ? 'set' : 'value';
}

/** The class, prototype or instance that holds a member now, if it can be reached. */
export function holderOf(subject: Subject, lookupTarget?: object): object | undefined {
  const isInDecorator = subject.package.definition?.applying === subject;
  if (subject.private || isInDecorator || subject.kind === 'class' || isFreeStanding(subject)) {
    return undefined;
  }
  const owner = subject.instance ?? lookupTarget ?? subject.package.knownClass;
  if (typeof owner === 'object' || subject.instance) return unwrap(owner);
  return subject.static ? owner : (owner as AnyClass | undefined)?.prototype;
}

/** The box of a field. A subclass that overrides a static field gets a box for its own property. */
export function boxOf(subject: Subject, lookupTarget?: object): Scalar {
  const throughSubclass =
    lookupTarget && (lookupTarget as AnyClass).prototype !== subject.package.knownClass?.prototype;
  const isOverridden =
    throughSubclass && subject.static && Object.hasOwn(lookupTarget, subject.symbol);
  return isOverridden ? propertyScalar(lookupTarget, subject.symbol) : (subject.value as Scalar);
}

/** The function that a method, getter or setter has now. */
export function currentCode(subject: Subject, lookupTarget?: object): unknown {
  const holder = holderOf(subject, lookupTarget);
  const descriptor = holder && findDescriptor(holder, subject.symbol);
  return descriptor?.[descriptorKeyOf(subject)] ?? subject.value;
}

export function referentOf({ subject, type }: DeclarationRecord, lookupTarget?: object): unknown {
  if (!isField(subject)) return currentCode(subject, lookupTarget);
  if (type === 'FIELD') return undefined;
  const box = boxOf(subject, lookupTarget);
  return type === 'SCALAR' ? box : box.value;
}
