// What `@Package()` lets happen for each instance, once its constructor has returned.

import { shared } from '../copies/shared.js';
import type { ClassDefinition, InstancePlan } from '../declare/class-definition.js';
import { commitAll } from '../declare/declare.js';
import { openSlot } from '../declare/fields.js';
import { dispatchOfInstance } from '../dispatch/enlist.js';
import { lateReplace } from '../errors/messages.js';
import { tick } from '../registry/clock.js';
import { isLive } from '../registry/declarations.js';
import { hides, isVisibleFrom } from '../registry/inheritance.js';
import { lineageOf, toPackage } from '../registry/package.js';
import type { DeclarationRecord, Group, PackageRecord, Subject } from '../registry/records.js';
import { addToInstance, createSubject } from '../registry/subjects.js';
import { propertyScalar, unwrap } from '../registry/values.js';
import type { AnyClass } from '../types/model.js';
import { moveEnclosingBehind } from './unfinished.js';

/** A constructor may return an instance that it has made before. */
const declared = shared('instances', () => new WeakSet<object>());

/** The plans of a class and its parents, the nearest first. */
export function plansOf(pkg: PackageRecord): InstancePlan[] {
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
