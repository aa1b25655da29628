// What `@Package()` lets happen for each instance, once its constructor has returned.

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
import { dispatchOfInstance } from '../../lifecycle/enqueue.js';
import type { ClassDefinition, InstancePlan } from './class-definition.js';
import { commitAll } from './declare.js';
import { instantiateField } from './fields.js';

/** A constructor may return an instance that it has made before. */
const declaredInstances = shared('instances', () => new WeakSet<object>());

/** The plans of a class and its parents, the nearest first. */
export function plansOf(pkg: PackageRecord): InstancePlan[] {
  return lineageOf(pkg).flatMap(({ definition }) => (definition as ClassDefinition)?.plan ?? []);
}

/** An override goes among its parent's hooks: ahead of those that start after the hidden one, or else last. */
function orderOfOverride(
  { subject, use }: DeclarationRecord,
  ofParent: DeclarationRecord[],
): number {
  const later = ofParent.filter((each) => each.subject.order > subject.order);
  const mustPrecedeLater = later.some(
    (each) => each.handler.phases.init || each.use.attribute === use.attribute,
  );
  const ordersToFollow = mustPrecedeLater ? [] : later.map((each) => each.subject.order);
  return Math.max(subject.order, ...ordersToFollow) + 0.5;
}

/** The patterns that an instance gets a copy of, each with its place among the instance's hooks. */
function templatesFor(pkg: PackageRecord, plans: InstancePlan[]): Map<DeclarationRecord, number> {
  const found = new Map<DeclarationRecord, number>();
  for (const { patterns } of plans) {
    const nearer = [...found.keys()];
    for (const template of patterns) {
      if (!isLive(template) || !isVisibleFrom(pkg, template)) continue;
      const { symbol, order } = template.subject;
      // As in look-ups, a subclass's use on a method hides its parents' uses of that attribute there.
      const overrides = nearer.filter(
        (each) => each.subject.symbol === symbol && hides([each], template),
      );
      for (const override of overrides) found.set(override, orderOfOverride(template, patterns));
      if (!overrides.length) found.set(template, order);
    }
  }
  return found;
}

function refuseToReplacePrivate(declaration: DeclarationRecord): never {
  throw lateReplace(declaration);
}

function instantiateTemplates(
  instance: object,
  templates: Map<DeclarationRecord, number>,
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

/** Makes an instance's declarations. Returns the group in which they are dispatched, if it has any. */
export function declareInstance(instance: object, owner: AnyClass): Group | undefined {
  const pkg = toPackage(owner);
  const plans = plansOf(pkg).filter(({ isHooked }) => isHooked);
  const real = unwrap(instance);
  if (!plans.length || declaredInstances.has(real)) return undefined;
  declaredInstances.add(real);
  for (const member of plans.toReversed().flatMap(({ fields }) => fields)) {
    instantiateField(member, real, propertyScalar(real, member.symbol));
  }
  const group = { order: tick() };
  commitAll(instantiateTemplates(instance, templatesFor(pkg, plans), group), dispatchOfInstance);
  reorderEnclosingInstances(owner);
  return group;
}

// Instances that bypassed the stand-in are declared as their constructors begin, and so too early.

/** Those whose constructors may still be running. The innermost is last. */
let underConstruction: { owner: AnyClass; group: Group }[] = [];

export function trackUnderConstruction(owner: AnyClass, group: Group): void {
  if (underConstruction.push({ owner, group }) > 1) return;
  queueMicrotask(() => {
    underConstruction = [];
  });
}

/** What is made inside a constructor starts first, also where its return cannot be seen. */
function reorderEnclosingInstances(constructed: AnyClass): void {
  if (!underConstruction.length) return;
  underConstruction = underConstruction.filter(
    ({ owner }) => owner !== unwrap(constructed) && isRunning(owner),
  );
  for (const { group } of underConstruction.toReversed()) group.order = tick();
}
