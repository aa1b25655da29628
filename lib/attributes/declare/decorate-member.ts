import type { UseRecord } from '../../core/registry/records.js';
import { setSubjectValue } from '../../core/registry/subjects.js';
import type { Placement } from '../../core/types/event.js';
import type { ReferentType } from '../../core/types/model.js';
import { type ClassDefinition, classDefinitionOf } from './class-definition.js';
import { commitToClass, expandUse, prepare, prepareAll } from './declare.js';
import { declareInstanceField, INSTANCE_FIELD_TYPES, typesOfField } from './fields.js';
import { createMember, type Member } from './member.js';

const CODE: ReferentType[] = ['CODE'];

/** The subject for a member decorator. Stacked decorators run consecutively, and share one. */
export function memberFor(
  definition: ClassDefinition,
  use: UseRecord,
  placement: Placement,
  value: unknown,
): Member {
  const previous = definition.lastMember;
  const isSameKey = previous?.symbol === placement.symbol && previous.static === placement.static;
  const isStacked = isSameKey && previous.kind === placement.kind;
  const subject = isStacked
    ? previous
    : createMember(definition.package, placement, value, definition.group);
  if (isStacked && !subject.field) setSubjectValue(subject, value);
  subject.order = isSameKey ? Math.max(previous.order, use.order) : use.order;
  definition.recordMember(use, subject);
  return subject;
}

export function declareMember(subject: Member, use: UseRecord): void {
  const { field } = subject;
  if (field && !subject.static) {
    for (const each of expandUse(subject, use, INSTANCE_FIELD_TYPES)) {
      declareInstanceField(subject, field, each);
    }
    return;
  }
  const types = field ? typesOfField(subject) : CODE;
  if (use.expand) prepareAll(subject, [use], types).forEach(commitToClass);
  else commitToClass(prepare(subject, use, types));
}

function needsCompleteClass(subject: Member, use: UseRecord): boolean {
  return (
    !!use.expand && !!use.needsClass && classDefinitionOf(subject.package).stage !== 'complete'
  );
}

function mustWait(subject: Member, use: UseRecord): boolean {
  const lacksValue = subject.static && subject.value === undefined;
  return lacksValue || needsCompleteClass(subject, use);
}

/** Declares the member's waiting uses in order, up to the first that still has to wait. */
export function declareWaitingUses(subject: Member): void {
  while (subject.waiting?.[0] && !mustWait(subject, subject.waiting[0])) {
    declareMember(subject, subject.waiting.shift() as UseRecord);
  }
}

/** Applies a member decorator. Once a use has to wait, the uses above it wait too, in order. */
export function decorateMember(definition: ClassDefinition, subject: Member, use: UseRecord): void {
  if (subject.waiting?.length || mustWait(subject, use)) {
    subject.waiting = [...(subject.waiting ?? []), use];
    if (needsCompleteClass(subject, use)) definition.awaitClass(use, subject);
    return;
  }
  definition.applying = subject;
  try {
    declareMember(subject, use);
  } catch (error) {
    definition.abandon();
    throw error;
  } finally {
    definition.applying = undefined;
  }
}
