import { warn } from '../../core/errors.js';
import { comparesItself, makesItselfUnseen, missesPrivates } from '../../core/messages.js';
import { withdrawSubjects } from '../../core/registry/declarations.js';
import { registryHooks } from '../../core/registry/hooks.js';
import { linkClass } from '../../core/registry/package.js';
import type { Group, PackageRecord, Subject, UseRecord } from '../../core/registry/records.js';
import { currentCode } from '../../core/registry/referent.js';
import { createSubject, setSubjectValue } from '../../core/registry/subjects.js';
import { targetOf, unwrap } from '../../core/registry/values.js';
import { selfReferencesOf } from '../../core/replace/self-references.js';
import type { AnyClass, AnyFunction, Constructor, Key } from '../../core/types/model.js';
import { checkGuardsLater } from '../enforced.js';
import { type ClassDefinition, classDefinitionOf } from './class-definition.js';
import { commitToClass, prepareAll } from './declare.js';
import { declareWaitingUses } from './decorate-member.js';

/** Marks the class complete, and declares the text lists that waited for it and its parents. */
function completeDefinition(definition: ClassDefinition): void {
  definition.stage = 'complete';
  try {
    for (const { subject } of definition.waiting.splice(0)) {
      if (!subject.field) setSubjectValue(subject, currentCode(subject));
      declareWaitingUses(subject);
    }
  } catch (error) {
    definition.abandon();
    throw error;
  }
}

/** Points the package, and the subjects of its class attributes, at `owner`. */
export function setCurrentClass(pkg: PackageRecord, owner: unknown): void {
  pkg.knownClass = owner as Constructor;
  linkClass(pkg, owner as AnyClass);
  for (const subject of pkg.classSubjects) setSubjectValue(subject, owner);
}

export function createClassSubject(
  pkg: PackageRecord,
  owner: AnyClass,
  symbol: Key,
  group?: Group,
): Subject {
  return createSubject(pkg, { symbol, kind: 'class', static: false, private: false }, owner, group);
}

/** Applies uses to a class, all or none, and returns the class or its replacement. */
export function declareClass(subject: Subject, uses: readonly UseRecord[]): unknown {
  const { package: pkg, value: owner } = subject;
  for (const use of uses) if (use.expand) use.beforeLists?.(pkg);
  const definition = classDefinitionOf(pkg);
  const context = definition.contextOf(subject);
  completeDefinition(definition);
  try {
    prepareAll(subject, uses, ['CLASS']).forEach(commitToClass);
  } catch (error) {
    withdrawSubjects([subject]);
    subject.undo?.();
    throw error;
  }
  pkg.classSubjects.push(subject);
  const hasFirstWrapper = !targetOf(owner) && targetOf(subject.value);
  if (hasFirstWrapper) warnOfSelfReferences(definition, subject, uses[0] as UseRecord, !!context);
  checkGuardsLater(pkg);
  // The replacement may be a nameless subclass.
  if (subject.value !== owner) pkg.label ??= pkg.name;
  registryHooks.onClass?.(subject, context as ClassDecoratorContext | undefined);
  if (subject.value !== owner) setCurrentClass(pkg, subject.value);
  return subject.value;
}

/** The warnings that have been given, since a factory makes many classes in one place. */
const warnings = new Set<string>();

/**
 * For a class that `use` has just replaced with a wrapper class. On some compilers that breaks a
 * class that refers to itself. The source text cannot show whether that code ever runs, or what it
 * is called with, so this only warns.
 */
function warnOfSelfReferences(
  { plan }: ClassDefinition,
  subject: Subject,
  use: UseRecord,
  isUnderStandard: boolean,
): void {
  const found = selfReferencesOf(unwrap(subject.value as AnyFunction), isUnderStandard);
  const where = plan?.where ?? { use, subject };
  const warning =
    (found.missesPrivates && missesPrivates(where)) ||
    (found.comparesInMethod && comparesItself(where)) ||
    (found.makesItself && plan && !isUnderStandard && makesItselfUnseen(where));
  if (!warning || warnings.has(warning)) return;
  warnings.add(warning);
  warn(warning);
}
