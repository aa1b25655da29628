// How the library learns that a class with hooks has a new instance.

import type { Subject } from '../../core/registry/records.js';
import { unwrap } from '../../core/registry/values.js';
import { isBeingConstructedByWrapper } from '../../core/replace/construction.js';
import { earlyInstancesOf } from '../../core/replace/early-instances.js';
import { installWrapperClass } from '../../core/replace/replace.js';
import { selfReferencesOf } from '../../core/replace/self-references.js';
import {
  nearestWrapperPrototype,
  originalPrototypeOf,
  useWrapperPrototype,
} from '../../core/replace/wrapper-class.js';
import type { AnyClass, AnyFunction } from '../../core/types/model.js';
import { classDefinitionOf } from './class-definition.js';
import { declareInstance, plansOf, trackUnderConstruction } from './instances.js';

/**
 * Standard decorators call this as each constructor begins. It is for the instances that no stand-in
 * sees: on several compilers a class's own name means the class as written inside its body.
 */
export function declareIfUnhooked(instance: object): void {
  const prototype = Object.getPrototypeOf(instance);
  const isSeenLater = isBeingConstructedByWrapper(instance) || nearestWrapperPrototype(prototype);
  useWrapperPrototype(instance);
  if (isSeenLater) return;
  const owner = prototype.constructor;
  const group = declareInstance(instance, owner);
  if (group) trackUnderConstruction(owner, group);
}

/** Gives the class a hook at construction, if it or a parent has a plan for instances. */
export function hookConstruction(subject: Subject): void {
  const owner = subject.value as AnyFunction;
  if (!plansOf(subject.package).length) return;
  const { plan, applying } = classDefinitionOf(subject.package);
  const isUnderStandard = applying === subject;
  if (plan) plan.isHooked = true;
  // A stand-in would cut it off from its private statics, and its constructors are seen to begin.
  if (isUnderStandard && selfReferencesOf(unwrap(owner), true).missesPrivates) return;
  if (!originalPrototypeOf(owner.prototype)) installWrapperClass(subject, owner);
  // No stand-in was there yet to see these.
  for (const instance of earlyInstancesOf(subject))
    declareInstance(instance, owner as unknown as AnyClass);
}
