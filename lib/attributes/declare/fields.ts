import { warn } from '../../core/errors.js';
import { HandlerEvent } from '../../core/event.js';
import { fieldNeedsHook, needsAccessor, repeated, wrongType } from '../../core/messages.js';
import { declarationsOn } from '../../core/registry/declarations.js';
import type {
  AttributeUse,
  HandlerRecord,
  Subject,
  SubjectByOwner,
} from '../../core/registry/records.js';
import { addToInstance, createSubject, indexByValue } from '../../core/registry/subjects.js';
import { reftype } from '../../core/registry/values.js';
import type { ReferentType, Scalar } from '../../core/types/model.js';
import { requireGuardsOfInstance } from '../enforced.js';
import { classDefinitionOf } from './class-definition.js';
import {
  checkRefuseOption,
  commitAll,
  commitToClass,
  firstHandledType,
  prepare,
  prepareAll,
} from './declare.js';
import type { Field, Member } from './member.js';

export const INSTANCE_FIELD_TYPES: ReferentType[] = ['FIELD', 'ARRAY', 'HASH', 'SCALAR'];

export function handlesFields({ attribute, fallback }: AttributeUse): boolean {
  return (
    !!firstHandledType(attribute, INSTANCE_FIELD_TYPES) || (!!fallback && handlesFields(fallback))
  );
}

/**
 * The types that a field can take, given its content, the preferred one first. Also indexes an
 * array or object content, so that a look-up by that value finds the field.
 */
export function typesOfField(subject: Subject): ReferentType[] {
  const content = (subject.value as Scalar).value;
  const type = reftype(content);
  if (type !== 'ARRAY' && type !== 'HASH') return ['SCALAR'];
  indexByValue(content, subject);
  return [type, 'SCALAR'];
}

/** Legacy decorators reach a plain field only through `@Package()`, which is applied after them. */
function requireConstructionHook(subject: Member, use: AttributeUse): void {
  const where = { use, subject };
  const definition = classDefinitionOf(subject.package);
  if (subject.group !== definition.group) throw needsAccessor(where);
  const { dispatcher } = Object.values(use.attribute.handlers)[0] as HandlerRecord;
  const plan = definition.planInstances(where, dispatcher, () => fieldNeedsHook(where));
  plan.fields.push(subject);
  // Warn as well: a program that only wraps may never call `check`, and would miss the error.
  queueMicrotask(() => {
    const isUnreported = !plan.isHooked && definition.plan && dispatcher.phase === 'declare';
    if (isUnreported) warn(fieldNeedsHook(where).message);
  });
}

/** Declares the use once if its attribute handles `FIELD`. Otherwise saves it for each instance. */
export function declareInstanceField(subject: Member, field: Field, use: AttributeUse): void {
  const { handlers, only } = use.attribute;
  const where = { use, subject };
  if (handlers.FIELD) {
    commitToClass(prepare(subject, use, ['FIELD']));
    return;
  }
  if (!handlesFields(use)) throw wrongType(where, INSTANCE_FIELD_TYPES, handlers);
  // Report now, not at the first `new`, any mistake that does not depend on an instance's value.
  if (only) checkRefuseOption(subject, use, only);
  const first = field.uses.find((other) => other.attribute === use.attribute);
  if (first && only?.repeatable === false) throw repeated(where, { use: first, subject });
  if (field.lacksInitializer && !field.uses.length) requireConstructionHook(subject, use);
  field.uses.push(use);
}

export function actsOnInstances(field: Field): boolean {
  return field.uses.length > 0 || !!field.initial;
}

/**
 * Makes a field's declarations for one instance. Their subject is put in `subjectByOwner` before
 * any handler runs.
 */
export function instantiateField(
  member: Member,
  instance: object,
  box: Scalar,
  subjectByOwner?: SubjectByOwner,
): void {
  const { uses, initial } = member.field as Field;
  const subject = createSubject(member.package, member, box);
  subject.instance = instance;
  subjectByOwner?.set(instance, subject);
  if (initial) box.value = initial.value;
  if (!uses.length) return;
  requireGuardsOfInstance(instance);
  addToInstance(instance, subject);
  commitAll(prepareAll(subject, uses, typesOfField(subject)));
}

/** Called when a static member is on its class, and all its decorators have run. */
export function onStaticDefined(member: Member, owner: object): void {
  for (const declaration of declarationsOn(member)) {
    declaration.handler.beforeCheck?.(new HandlerEvent({ declaration }), owner);
  }
}
