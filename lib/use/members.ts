import { sharedDispatcher } from '../dispatch/phases.js';
import { unknownClass, type Where } from '../errors/messages.js';
import type { DeclarationRecord, PackageRecord, Subject, UseRecord } from '../registry/records.js';
import { state } from '../registry/state.js';
import { createSubject, hold, isField, withdraw } from '../registry/subjects.js';
import type { Placement } from '../types/event.js';
import type { ReferentType } from '../types/model.js';
import { commitToClass, expand, prepare, prepareAll } from './declare.js';
import { declareInstanceField, INSTANCE_FIELD_TYPES, typesOfSlot } from './fields.js';

const CODE: ReferentType[] = ['CODE'];

export function createMember(
  pkg: PackageRecord,
  placement: Placement,
  value: unknown,
  group = pkg.group,
): Subject {
  const subject = createSubject(pkg, placement, value, group);
  if (isField(subject)) subject.field = { uses: [] };
  return subject;
}

/** The subject for a decorator. Stacked ones are applied one after another, and share theirs. */
export function memberFor(
  pkg: PackageRecord,
  use: UseRecord,
  placement: Placement,
  value: unknown,
): Subject {
  const previous = pkg.latest?.subject;
  const isSameKey = previous?.symbol === placement.symbol && previous.static === placement.static;
  const isStacked = isSameKey && previous.kind === placement.kind;
  const subject = isStacked ? previous : createMember(pkg, placement, value);
  if (isStacked && !subject.field) hold(subject, value);
  subject.order = isSameKey ? Math.max(previous.order, use.order) : use.order;
  pkg.latest = { use, subject };
  pkg.first ??= pkg.latest;
  return subject;
}

export function declareMember(subject: Subject, use: UseRecord): void {
  const { field } = subject;
  if (field && !subject.static) {
    for (const each of expand(subject, use, INSTANCE_FIELD_TYPES)) {
      declareInstanceField(subject, field, each);
    }
    return;
  }
  const types = field ? typesOfSlot(subject) : CODE;
  if (use.expand) prepareAll(subject, [use], types).forEach(commitToClass);
  else commitToClass(prepare(subject, use, types));
}

/** A class that fails while it is being defined never comes to be, so its declarations go too. */
export function abandonClass(pkg: PackageRecord): void {
  for (const reminder of pkg.unresolved) reminder.serial = 0;
  withdraw(pkg.subjects.filter((subject) => subject.group === pkg.group));
}

/** Makes `check` fail for a text list, unless `@Package()` comes first and withdraws the reminder. */
function awaitClass(subject: Subject, use: UseRecord): void {
  const remind = (): never => {
    throw unknownClass(subject.package.first as Where);
  };
  const handler = { phases: { check: true }, run: remind };
  // It is never registered, so it needs only the parts that the dispatcher reads.
  const reminder = { use, subject, handler, serial: ++state.clock } as unknown as DeclarationRecord;
  subject.package.unresolved.push(reminder);
  subject.package.dispatchers.add(sharedDispatcher);
  sharedDispatcher.addSoon(reminder);
}

function mustWait(subject: Subject, use: UseRecord): boolean {
  const lacksValue = subject.static && subject.value === undefined;
  return lacksValue || (!!use.expand && !!use.needsClass && !subject.package.complete);
}

/** Declares the uses that were waiting, as far as they now can be. */
export function resume(subject: Subject): void {
  while (subject.waiting?.[0] && !mustWait(subject, subject.waiting[0])) {
    declareMember(subject, subject.waiting.shift() as UseRecord);
  }
}

/** Applies a decorator. Once one use has to wait, those above it wait too, to keep their order. */
export function decorateMember(subject: Subject, use: UseRecord): void {
  if (subject.waiting?.length || mustWait(subject, use)) {
    subject.waiting = [...(subject.waiting ?? []), use];
    if (use.expand && use.needsClass && !subject.package.complete) awaitClass(subject, use);
    return;
  }
  subject.package.decorating = subject;
  try {
    declareMember(subject, use);
  } finally {
    subject.package.decorating = undefined;
  }
}

/** Runs a step of the class's definition, during which the class may not be there to be read. */
export function whileDefining(pkg: PackageRecord, step: () => void): void {
  pkg.unborn = !pkg.complete;
  try {
    step();
  } catch (error) {
    abandonClass(pkg);
    throw error;
  } finally {
    pkg.unborn = false;
  }
}
