import type { AttributeRecord, DeclarationRecord } from '../registry/records.js';
import { state } from '../registry/state.js';
import { isClass, isPrototype } from '../registry/values.js';
import type { Key } from '../types/model.js';
import { classOf, find } from './find.js';

/** The class or prototype under which answers about the target are kept, if they can be. */
function answerKey(attribute: AttributeRecord, target: object): object | null {
  if (typeof target === 'function' || isPrototype(target)) return target;
  return attribute.onInstances ? null : Object.getPrototypeOf(target);
}

/** A kept answer: `null` for "no declaration", `undefined` if there is none. The hot path of `get`. */
export function recall(
  attribute: AttributeRecord,
  target: object,
  member: Key | undefined,
): DeclarationRecord | null | undefined {
  const { answers } = attribute;
  if (!answers) return undefined;
  const byMember =
    answers.get(target) ??
    (typeof target === 'object' && target && answers.get(answerKey(attribute, target) as object));
  return byMember ? byMember.get(member) : undefined;
}

/** Finds the attribute's nearest declaration, and keeps the answer for `recall`. */
export function findNearest(
  attribute: AttributeRecord,
  target: object,
  member: Key | undefined,
  isStatic: boolean,
): DeclarationRecord | null {
  const nearest =
    find(target, member, isStatic).find(({ use }) => use.attribute === attribute) ?? null;
  const key = answerKey(attribute, target);
  const owner = classOf(target);
  // Without a member, the answer about an object depends on that very object.
  const isAboutClass =
    key === owner ? isClass(owner) : key === owner?.prototype && member !== undefined;
  // Misses are kept only for real members, so that keys from outside cannot fill the memory.
  const isBounded = nearest || member === undefined || (owner && member in owner.prototype);
  if (key && isAboutClass && isBounded && !isStatic && !state.defining) {
    attribute.answers ??= new WeakMap();
    const byMember = attribute.answers.get(key) ?? new Map();
    attribute.answers.set(key, byMember.set(member, nearest));
  }
  return nearest;
}
