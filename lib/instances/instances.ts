// What `@Package()` lets happen for each instance, once its constructor has returned.

import { shared } from '../copies/shared.js';
import type { InstancePlan } from '../declare/class-definition.js';
import { type ClassDefinition, definitionOf } from '../declare/class-definition.js';
import { commitAll } from '../declare/declare.js';
import { openSlot } from '../declare/fields.js';
import { dispatchOfInstance } from '../dispatch/enlist.js';
import { lateReplace } from '../errors/messages.js';
import { isRunning } from '../location/site.js';
import { tick } from '../registry/clock.js';
import { isLive } from '../registry/declarations.js';
import { hides, isVisibleFrom } from '../registry/inheritance.js';
import { lineageOf, toPackage } from '../registry/package.js';
import type { DeclarationRecord, Group, PackageRecord, Subject } from '../registry/records.js';
import { addToInstance, createSubject } from '../registry/subjects.js';
import { propertyScalar, sourceOf, unwrap } from '../registry/values.js';
import { putStandIn } from '../replace/replace.js';
import { copiedFrom, nearestStandIn } from '../replace/stand-in.js';
import type { AnyClass, AnyFunction } from '../types/model.js';

/** A constructor may return an instance that it has made before. */
const declared = shared('instances', () => new WeakSet<object>());

/** The plans of a class and its parents, the nearest first. */
function plansOf(pkg: PackageRecord): InstancePlan[] {
  return lineageOf(pkg).flatMap(({ definition }) => (definition as ClassDefinition)?.plan ?? []);
}

/** As in look-ups, a subclass's use on a method hides its parents' uses of that attribute there. */
function patternsFor(pkg: PackageRecord, plans: InstancePlan[]): DeclarationRecord[] {
  const found: DeclarationRecord[] = [];
  for (const { patterns } of plans) {
    const isHidden = (pattern: DeclarationRecord): boolean =>
      hides(
        found.filter(({ subject }) => subject.symbol === pattern.subject.symbol),
        pattern,
      );
    found.push(
      ...patterns.filter((each) => isLive(each) && isVisibleFrom(pkg, each) && !isHidden(each)),
    );
  }
  return found;
}

function refusePrivate(declaration: DeclarationRecord): never {
  throw lateReplace(declaration);
}

function copiesFor(
  instance: object,
  patterns: DeclarationRecord[],
  group: Group,
): DeclarationRecord[] {
  const subjects = new Map<Subject, Subject>();
  for (const method of new Set(patterns.map(({ subject }) => subject))) {
    const subject = createSubject(method.package, method, method.value, group);
    subject.instance = instance;
    subject.order = method.order;
    if (method.private) subject.replace = refusePrivate;
    subjects.set(method, subject);
    addToInstance(instance, subject);
  }
  return patterns.map((pattern) => ({
    ...pattern,
    subject: subjects.get(pattern.subject) as Subject,
  }));
}

/** Makes an instance's declarations. Returns the group in which they are dispatched, if it has any. */
export function declareInstance(instance: object, owner: AnyClass): Group | undefined {
  const pkg = toPackage(owner);
  const plans = plansOf(pkg).filter(({ isHooked }) => isHooked);
  const real = unwrap(instance);
  if (!plans.length || declared.has(real)) return undefined;
  declared.add(real);
  for (const member of plans.toReversed().flatMap(({ fields }) => fields)) {
    openSlot(member, real, propertyScalar(real, member.symbol));
  }
  const group = { order: tick() };
  commitAll(copiesFor(instance, patternsFor(pkg, plans), group), dispatchOfInstance);
  moveEnclosingBehind(owner);
  return group;
}

/** Instances that bypassed the hook, and whose constructors may still be running. The innermost is last. */
let unfinished: { owner: AnyClass; group: Group }[] = [];

/** What is made inside a constructor starts first, also where its return cannot be seen. */
function moveEnclosingBehind(made: AnyClass): void {
  if (!unfinished.length) return;
  unfinished = unfinished.filter(({ owner }) => owner !== unwrap(made) && isRunning(owner));
  for (const { group } of unfinished.toReversed()) group.order = tick();
}

/**
 * Is called as each constructor begins. On several compilers a class's own name means the class as
 * written inside its body, and an instance of that never passes the hook.
 */
export function declareIfUnhooked(instance: object): void {
  const prototype = Object.getPrototypeOf(instance);
  if (nearestStandIn(prototype)) return;
  const owner = prototype.constructor;
  const group = declareInstance(instance, owner);
  if (!group) return;
  if (unfinished.push({ owner, group }) > 1) return;
  queueMicrotask(() => {
    unfinished = [];
  });
}

/** The name by which the class makes instances of itself, if that is bound to the class as written. */
function ownNameIn(owner: AnyFunction): string | undefined {
  const source = sourceOf(unwrap(owner));
  const name = /^class ([\w$]+)/.exec(source)?.[1];
  const made = Array.from(source.matchAll(/\bnew ([\w$.]+)/g), (match) => match[1]);
  return made.includes(name) ? name : undefined;
}

/** Gives the class a hook at construction, if it or a parent has a plan for instances. */
export function hookConstruction(subject: Subject): void {
  const owner = subject.value as AnyFunction;
  if (!plansOf(subject.package).length) return;
  if (!copiedFrom(owner.prototype)) putStandIn(subject, owner);
  const { plan, applying } = definitionOf(subject.package);
  if (plan) plan.isHooked = true;
  if (applying === subject) return;
  // The rest is for legacy decorators, which run after the static initializers and see no constructor begin.
  if (plan) plan.bypassedAs = ownNameIn(owner);
  const real = unwrap(owner);
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(real))) {
    if (value instanceof real) declareInstance(value, owner as unknown as AnyClass);
  }
}
