// Makes the per-instance declarations of a class that has `@Package()`, normally once the
// constructor has returned.

import { shared } from '../../core/global-state.js';
import { isRunning } from '../../core/location.js';
import { lateReplace } from '../../core/messages.js';
import { tick } from '../../core/registry/clock.js';
import {
  createDeclaration,
  hides,
  isLive,
  isVisibleFrom,
} from '../../core/registry/declarations.js';
import { lineageOf, toPackage } from '../../core/registry/package.js';
import type {
  DeclarationRecord,
  Group,
  PackageRecord,
  Subject,
} from '../../core/registry/records.js';
import { addToInstance, createSubject } from '../../core/registry/subjects.js';
import { propertyScalar, unwrap } from '../../core/registry/values.js';
import type { AnyClass } from '../../core/types/model.js';
import { enqueueForInstance } from '../../lifecycle/enqueue.js';
import { requireGuards } from '../enforced.js';
import type { ClassDefinition, InstancePlan } from './class-definition.js';
import { commitAll } from './declare.js';
import { instantiateField } from './fields.js';

/** Prevents declaring an instance twice: a constructor may return one that it made before. */
const declaredInstances = shared('instances', () => new WeakSet<object>());

/** The plans of a class and its parents, the nearest first. */
export function plansOf(pkg: PackageRecord): InstancePlan[] {
  return lineageOf(pkg).flatMap(({ definition }) => (definition as ClassDefinition)?.plan ?? []);
}

/** An instance template, with the sort order of its copies. */
type OrderedTemplate = [template: DeclarationRecord, order: number];

/** As in look-ups, a subclass's use on a method hides its parents' uses of that attribute there. */
function overrides(template: DeclarationRecord, ofParent: DeclarationRecord): boolean {
  return template.subject.symbol === ofParent.subject.symbol && hides([template], ofParent);
}

/**
 * A template sorts where it is written. The exception is an override that a later hook of a parent
 * may rely on, because that hook has an `init` phase or the same attribute. Such an override takes
 * the place of the template that it hides.
 */
function orderOf(template: DeclarationRecord, inherited: OrderedTemplate[]): number {
  const [, hiddenOrder] = inherited.find(([other]) => overrides(template, other)) ?? [];
  if (hiddenOrder === undefined) return template.subject.order;
  const mustPrecede = ([other, order]: OrderedTemplate): boolean =>
    order > hiddenOrder &&
    (!!other.handler.phases.init || other.use.attribute === template.use.attribute);
  // The half puts the override just behind the parent's other attributes on that method.
  return inherited.some(mustPrecede) ? Math.floor(hiddenOrder) + 0.5 : template.subject.order;
}

/** The templates that an instance gets a copy of, those of the nearest class first. */
function templatesFor(pkg: PackageRecord, plans: InstancePlan[]): OrderedTemplate[] {
  let found: OrderedTemplate[] = [];
  for (const { templates } of plans.toReversed()) {
    const inherited = found;
    const own = templates.filter((each) => isLive(each) && isVisibleFrom(pkg, each));
    found = [
      ...own.map((template): OrderedTemplate => [template, orderOf(template, inherited)]),
      ...inherited.filter(([template]) => !own.some((each) => overrides(each, template))),
    ];
  }
  return found;
}

function refuseToReplacePrivate(declaration: DeclarationRecord): never {
  throw lateReplace(declaration);
}

function instantiateTemplates(
  instance: object,
  templates: OrderedTemplate[],
  group: Group,
): DeclarationRecord[] {
  const subjects = new Map<Subject, Subject>();
  const copies: DeclarationRecord[] = [];
  for (const [template, order] of templates) {
    const method = template.subject;
    let subject = subjects.get(method);
    if (!subject) {
      subject = createSubject(method.package, method, method.value, group);
      subject.instance = instance;
      if (method.private) subject.replace = refuseToReplacePrivate;
      subjects.set(method, subject);
      addToInstance(instance, subject);
    }
    subject.order = Math.min(subject.order || order, order);
    copies.push(createDeclaration(template.use, subject, template.type, template.handler));
  }
  return copies;
}

/**
 * Makes an instance's declarations, and returns their dispatch group. `undefined` if the class has
 * no hooked plan, or the instance has been declared already.
 */
export function declareInstance(instance: object, owner: AnyClass): Group | undefined {
  const pkg = toPackage(owner);
  requireGuards(pkg);
  const plans = plansOf(pkg).filter(({ isHooked }) => isHooked);
  const real = unwrap(instance);
  if (!plans.length || declaredInstances.has(real)) return undefined;
  declaredInstances.add(real);
  for (const member of plans.toReversed().flatMap(({ fields }) => fields)) {
    instantiateField(member, real, propertyScalar(real, member.symbol));
  }
  const group = { order: tick() };
  commitAll(instantiateTemplates(instance, templatesFor(pkg, plans), group), enqueueForInstance);
  reorderEnclosingInstances(owner);
  return group;
}

/**
 * Instances whose constructors may still be running, the innermost last. They bypassed the wrapper
 * class, so they were declared as their constructors began, which sorts them too early.
 */
let underConstruction: { owner: AnyClass; group: Group }[] = [];

export function trackUnderConstruction(owner: AnyClass, group: Group): void {
  if (underConstruction.push({ owner, group }) > 1) return;
  queueMicrotask(() => {
    underConstruction = [];
  });
}

/**
 * An instance made inside a constructor has to start before the enclosing instance. So this sorts
 * the instances that are still under construction after the one that has just been declared.
 */
function reorderEnclosingInstances(constructed: AnyClass): void {
  if (!underConstruction.length) return;
  underConstruction = underConstruction.filter(
    ({ owner }) => owner !== unwrap(constructed) && isRunning(owner),
  );
  for (const { group } of underConstruction.toReversed()) group.order = tick();
}
