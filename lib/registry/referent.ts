// Reads and replaces what a declaration holds. `asked` is the class that a look-up was about.
import { badReplacement, lateReplace, needsAccessor, unknownClass } from '../errors/messages.js';
import type { Placement } from '../types/event.js';
import type { AnyClass, Scalar } from '../types/model.js';
import type { DeclarationRecord, Subject } from './records.js';
import { hold, isField, isPlain, peersOf, remember } from './subjects.js';
import { findDescriptor, propertyScalar, reftype } from './values.js';

/** The part of a property descriptor that holds this kind of member's function. */
export function partOf({ kind }: Placement): 'get' | 'set' | 'value' {
  if (kind === 'getter') return 'get';
  return kind === 'setter' ? 'set' : 'value';
}

/** The class or prototype that holds a member now, if it can be reached. */
function holderOf(subject: Subject, asked?: AnyClass): object | undefined {
  const isInDecorator = subject.package.decorating === subject;
  if (subject.private || isInDecorator || subject.kind === 'class' || isPlain(subject)) {
    return undefined;
  }
  const owner = asked ?? subject.package.knownClass;
  return subject.static ? owner : owner?.prototype;
}

function boxOf(subject: Subject, asked?: AnyClass): Scalar {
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

function replaceInField(declaration: DeclarationRecord, value: unknown, asked?: AnyClass): void {
  const { subject, type } = declaration;
  if (type === 'FIELD') {
    if (!subject.field || subject.field.unreachable) throw needsAccessor(declaration);
    subject.field.initial = { value };
  } else if (type === 'SCALAR' && subject.kind === 'accessor' && reftype(value) === 'SCALAR') {
    hold(subject, value);
  } else {
    boxOf(subject, asked).value = value;
    remember(value, subject);
  }
}

function replaceCode(subject: Subject, value: unknown, asked?: AnyClass): void {
  const holder = holderOf(subject, asked);
  if (holder) {
    const descriptor = { ...findDescriptor(holder, subject.symbol), [partOf(subject)]: value };
    Object.defineProperty(holder, subject.symbol, descriptor);
  }
  for (const peer of peersOf(subject)) hold(peer, value);
}

export function replaceReferent(
  declaration: DeclarationRecord,
  value: unknown,
  asked?: AnyClass,
): void {
  const { subject, type } = declaration;
  if (!subject.declaring) {
    const isFixed = subject.private || isPlain(subject) || type === 'CLASS' || type === 'FIELD';
    if (isFixed) throw lateReplace(declaration);
    if (!subject.package.knownClass) throw unknownClass(declaration);
  }
  if ((type === 'CODE' || type === 'CLASS') && typeof value !== 'function') {
    throw badReplacement(declaration);
  }
  if (isField(subject)) replaceInField(declaration, value, asked);
  else if (type === 'SCALAR' && reftype(value) !== type) (subject.value as Scalar).value = value;
  else replaceCode(subject, value, asked);
}
