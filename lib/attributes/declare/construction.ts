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
 * Declares an instance that no wrapper class will see. Standard decorators call this as each
 * constructor begins. Such instances exist because, on several compilers, a class's name means the
 * original class inside its own body.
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

/** Gives the class a wrapper class, if it or a parent has attributes that act on each instance. */
export function hookConstruction(subject: Subject): void {
  const owner = subject.value as AnyFunction;
  if (!plansOf(subject.package).length) return;
  const { plan, applying } = classDefinitionOf(subject.package);
  // Only standard decorators set `applying` to a class.
  const isUnderStandard = applying === subject;
  if (plan) plan.isHooked = true;
  // A wrapper class would cut this class off from its static `#private` members, and
  // `declareIfUnhooked` sees its instances anyway.
  if (isUnderStandard && selfReferencesOf(unwrap(owner), true).missesPrivates) return;
  if (!originalPrototypeOf(owner.prototype)) installWrapperClass(subject, owner);
  // Static initializers made these instances before the wrapper class existed.
  for (const instance of earlyInstancesOf(subject))
    declareInstance(instance, owner as unknown as AnyClass);
}
