// Reads and replaces what a declaration holds. `asked` is the class that a look-up was about.
import {
  badReplacement,
  behindGetter,
  lateReplace,
  needsAccessor,
  unknownClass,
} from '../errors/messages.js';
import { inheritClass, inheritFunction } from '../replace/inherit.js';
import { copiedFrom, standInFor } from '../replace/stand-in.js';
import type { Placement } from '../types/event.js';
import type { AnyClass, AnyFunction, Scalar } from '../types/model.js';
import type { DeclarationRecord, Subject } from './records.js';
import { hold, isField, isPlain, peersOf, remember } from './subjects.js';
import { findDescriptor, propertyScalar, reftype, unwrap } from './values.js';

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
    const box = boxOf(subject, asked);
    const old = typeof value === 'function' && unwrap(box).value;
    const isCode = reftype(old) === 'CODE' && reftype(value) === 'CODE' && old !== value;
    const heir = isCode ? inheritFunction(old as AnyFunction, value as AnyFunction) : value;
    box.value = heir;
    remember(heir, subject);
  }
}

function replaceInHolder(holder: object, subject: Subject, value: unknown): void {
  const part = partOf(subject);
  const descriptor = findDescriptor(holder, subject.symbol);
  const original = copiedFrom(holder);
  if (original && findDescriptor(original, subject.symbol)?.[part] === descriptor?.[part]) {
    replaceInHolder(original, subject, value);
  }
  Object.defineProperty(holder, subject.symbol, { ...descriptor, [part]: value });
}

function replaceValue(subject: Subject, value: unknown): void {
  for (const peer of peersOf(subject)) hold(peer, value);
}

function replaceCode(declaration: DeclarationRecord, value: AnyFunction, asked?: AnyClass): void {
  const { subject } = declaration;
  const holder = holderOf(subject, asked);
  const isGetter = subject.behindGetter || (holder && findDescriptor(holder, subject.symbol)?.get);
  if (isGetter && subject.kind === 'method') throw behindGetter(declaration);
  const old = currentCode(subject, asked) as AnyFunction;
  const heir = value === old ? old : inheritFunction(old, value);
  if (holder) replaceInHolder(holder, subject, heir);
  replaceValue(subject, heir);
}

function replaceClass(subject: Subject, value: AnyFunction): void {
  const old = subject.value as AnyFunction;
  if (value === old) return;
  // A proxy of the class has no prototype of its own, whose `constructor` could be the proxy.
  const hasItsStatics = subject.group !== subject.package.group;
  const heir =
    value.prototype === old.prototype ? standInFor(old, { maker: value, hasItsStatics }) : value;
  inheritClass(old, heir);
  replaceValue(subject, heir);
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
    if (!subject.package.knownClass) throw unknownClass(subject.package.first ?? declaration);
  }
  if ((type === 'CODE' || type === 'CLASS') && typeof value !== 'function') {
    throw badReplacement(declaration);
  }
  if (isField(subject)) replaceInField(declaration, value, asked);
  else if (type === 'SCALAR' && reftype(value) !== type) (subject.value as Scalar).value = value;
  else if (type === 'CODE') replaceCode(declaration, value as AnyFunction, asked);
  else if (type === 'CLASS') replaceClass(subject, value as AnyFunction);
  else replaceValue(subject, value);
}
