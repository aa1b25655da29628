// `replace/` implements `event.replace`, which swaps a declaration's function, field value or class
// for another. It changes the program's classes and prototypes, and imports only from `core/`.

import { shared } from '../global-state.js';
import { badReplacement, behindGetter, lateReplace, replacesParameter } from '../messages.js';
import { findDescriptor } from '../reflection.js';
import type { DeclarationRecord, Subject } from '../registry/records.js';
import { boxOf, currentCode, descriptorKeyOf, holderOf } from '../registry/referent.js';
import {
  indexByValue,
  isField,
  isFreeStanding,
  setSubjectValue,
  subjectsSharingValue,
} from '../registry/subjects.js';
import { reftype, unwrap } from '../registry/values.js';
import type { AnyFunction, Key, Scalar } from '../types/model.js';
import { earlyInstancesOf } from './early-instances.js';
import { inheritClass, inheritFunction } from './inherit.js';
import { createWrapperClass, originalPrototypeOf } from './wrapper-class.js';

/** Restores the value that was replaced. */
export type Undo = () => void;

function replaceValue(subject: Subject, value: unknown): Undo {
  const old = subject.value;
  for (const peer of subjectsSharingValue(subject)) setSubjectValue(peer, value);
  return () => setSubjectValue(subject, old);
}

/** `lookupTarget`, here and below, is the class or instance that a look-up was called with. */
function replaceInField(
  declaration: DeclarationRecord,
  value: unknown,
  lookupTarget?: object,
): Undo {
  const { subject, type } = declaration;
  if (type === 'SCALAR' && subject.kind === 'accessor' && reftype(value) === 'SCALAR') {
    return replaceValue(subject, value);
  }
  const box = boxOf(subject, lookupTarget);
  const old = unwrap(box).value;
  const isCode = reftype(old) === 'CODE' && reftype(value) === 'CODE' && old !== value;
  const replacement = isCode ? inheritFunction(old as AnyFunction, value as AnyFunction) : value;
  box.value = replacement;
  indexByValue(replacement, subject);
  return () => {
    unwrap(box).value = old;
  };
}

/** The members that a class or prototype only inherited, until they were replaced there. */
const replacedInherited = shared('replaced inherited', () => new WeakMap<object, Set<Key>>());

/** The descriptor of a member that the program has written on this very class or prototype. */
export function writtenDescriptor(holder: object, key: Key): PropertyDescriptor | undefined {
  if (replacedInherited.get(holder)?.has(key)) return undefined;
  return Object.getOwnPropertyDescriptor(holder, key);
}

/** Puts a function on a class, prototype or instance, and on the prototype of which that is a copy. */
export function replaceInHolder(
  holder: object,
  member: Pick<Subject, 'symbol' | 'kind'>,
  value: unknown,
): Undo {
  const { symbol } = member;
  const part = descriptorKeyOf(member);
  const descriptor = findDescriptor(holder, symbol);
  const own = Object.getOwnPropertyDescriptor(holder, symbol);
  const original = originalPrototypeOf(holder);
  const isCopy = original && findDescriptor(original, symbol)?.[part] === descriptor?.[part];
  const undoInOriginal = isCopy ? replaceInHolder(original, member, value) : undefined;
  Object.defineProperty(holder, symbol, { ...descriptor, [part]: value });
  if (!own) replacedInherited.set(holder, (replacedInherited.get(holder) ?? new Set()).add(symbol));
  return () => {
    undoInOriginal?.();
    if (own) Reflect.defineProperty(holder, symbol, own);
    else Reflect.deleteProperty(holder, symbol);
  };
}

function replaceCode(
  declaration: DeclarationRecord,
  value: AnyFunction,
  lookupTarget?: object,
): Undo {
  const { subject } = declaration;
  const holder = holderOf(subject, lookupTarget);
  const isGetter = holder && findDescriptor(holder, subject.symbol)?.get;
  if (isGetter && subject.kind === 'method') throw behindGetter(declaration);
  const old = currentCode(subject, lookupTarget) as AnyFunction;
  const replacement = value === old ? old : inheritFunction(old, value);
  const undoInHolder = holder && replaceInHolder(holder, subject, replacement);
  const undoValue = replaceValue(subject, replacement);
  return () => {
    undoInHolder?.();
    undoValue();
  };
}

/** Replaces a class with a wrapper class, which constructs its instances through `delegate`. */
export function installWrapperClass(subject: Subject, delegate: AnyFunction): void {
  const isUnderStandard = subject.package.definition?.applying === subject;
  const old = subject.value as AnyFunction;
  const wrapperClass = createWrapperClass(old, delegate, isUnderStandard);
  replaceClass(subject, wrapperClass);
  for (const instance of earlyInstancesOf(subject)) {
    if (Object.getPrototypeOf(instance) === old.prototype)
      Reflect.setPrototypeOf(instance, wrapperClass.prototype);
  }
}

function replaceClass(subject: Subject, value: AnyFunction): void {
  const old = subject.value as AnyFunction;
  if (value === old) return;
  // A proxy shares the class's prototype, so its instances' `constructor` would not be the proxy. A
  // wrapper class fixes that.
  if (value.prototype === old.prototype) installWrapperClass(subject, value);
  else {
    inheritClass(old, value);
    replaceValue(subject, value);
  }
}

/**
 * Implements `event.replace`. Returns an undo function for the subjects that can be replaced after
 * `declare`.
 */
export function replaceReferent(
  declaration: DeclarationRecord,
  value: unknown,
  lookupTarget?: object,
): Undo | undefined {
  const { subject, type } = declaration;
  if (type === 'PARAM') throw replacesParameter(declaration);
  if (!subject.declaring) {
    const isFixed =
      subject.private || isFreeStanding(subject) || type === 'CLASS' || type === 'FIELD';
    if (isFixed) throw lateReplace(declaration);
    subject.package.definition?.requireClass();
  }
  if ((type === 'CODE' || type === 'CLASS') && typeof value !== 'function') {
    throw badReplacement(declaration);
  }
  if (subject.replace) subject.replace(declaration, value);
  else if (isField(subject)) return replaceInField(declaration, value, lookupTarget);
  else if (type === 'CODE') return replaceCode(declaration, value as AnyFunction, lookupTarget);
  else if (type === 'CLASS') replaceClass(subject, value as AnyFunction);
  else if (type === 'SCALAR' && reftype(value) !== type) (subject.value as Scalar).value = value;
  else replaceValue(subject, value);
  return undefined;
}
