// Puts another value in a declaration's place. `asked` is the class that a look-up was about.

import { badReplacement, behindGetter, lateReplace } from '../errors/messages.js';
import type { DeclarationRecord, Subject } from '../registry/records.js';
import { boxOf, currentCode, holderOf, partOf } from '../registry/referent.js';
import { hold, isField, isPlain, peersOf, remember } from '../registry/subjects.js';
import { findDescriptor, reftype, unwrap } from '../registry/values.js';
import type { AnyClass, AnyFunction, Scalar } from '../types/model.js';
import { inheritClass, inheritFunction } from './inherit.js';
import { copiedFrom, standInFor } from './stand-in.js';

function replaceInField(declaration: DeclarationRecord, value: unknown, asked?: AnyClass): void {
  const { subject, type } = declaration;
  if (type === 'SCALAR' && subject.kind === 'accessor' && reftype(value) === 'SCALAR') {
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
  const isGetter = holder && findDescriptor(holder, subject.symbol)?.get;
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
  const hasItsStatics = subject.package.definition?.applying !== subject;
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
    subject.package.definition?.requireClass();
  }
  if ((type === 'CODE' || type === 'CLASS') && typeof value !== 'function') {
    throw badReplacement(declaration);
  }
  if (subject.replace) subject.replace(declaration, value);
  else if (isField(subject)) replaceInField(declaration, value, asked);
  else if (type === 'SCALAR' && reftype(value) !== type) (subject.value as Scalar).value = value;
  else if (type === 'CODE') replaceCode(declaration, value as AnyFunction, asked);
  else if (type === 'CLASS') replaceClass(subject, value as AnyFunction);
  else replaceValue(subject, value);
}
