import type { Placement } from '../types/event.js';
import type { AnyClass, Scalar } from '../types/model.js';
import type { DeclarationRecord, Subject } from './records.js';
import { isField, isPlain } from './subjects.js';
import { findDescriptor, propertyScalar, unwrap } from './values.js';

/** The part of a property descriptor that holds this kind of member's function. */
export function partOf({ kind }: Placement): 'get' | 'set' | 'value' {
  if (kind === 'getter') return 'get';
  return kind === 'setter' ? 'set' : 'value';
}

/** The class, prototype or instance that holds a member now, if it can be reached. */
export function holderOf(subject: Subject, asked?: AnyClass): object | undefined {
  const isInDecorator = subject.package.definition?.applying === subject;
  if (subject.private || isInDecorator || subject.kind === 'class' || isPlain(subject)) {
    return undefined;
  }
  if (subject.instance) return unwrap(subject.instance);
  const owner = asked ?? subject.package.knownClass;
  return subject.static ? owner : owner?.prototype;
}

export function boxOf(subject: Subject, asked?: AnyClass): Scalar {
  const throughSubclass = asked && asked.prototype !== subject.package.knownClass?.prototype;
  const isOverridden = throughSubclass && subject.static && Object.hasOwn(asked, subject.symbol);
  return isOverridden ? propertyScalar(asked, subject.symbol) : (subject.value as Scalar);
}

/** The function that a method, getter or setter has now. */
export function currentCode(subject: Subject, asked?: AnyClass): unknown {
  const holder = holderOf(subject, asked);
  const descriptor = holder && findDescriptor(holder, subject.symbol);
  return descriptor?.[partOf(subject)] ?? subject.value;
}

export function referentOf({ subject, type }: DeclarationRecord, asked?: AnyClass): unknown {
  if (!isField(subject)) return currentCode(subject, asked);
  if (type === 'FIELD') return undefined;
  const box = boxOf(subject, asked);
  return type === 'SCALAR' ? box : box.value;
}
