import { adopt } from '../registry/package.js';
import type { Group, PackageRecord, Subject, UseRecord } from '../registry/records.js';
import { currentCode } from '../registry/referent.js';
import { state } from '../registry/state.js';
import { createSubject, hold, withdraw } from '../registry/subjects.js';
import type { AnyClass, Constructor, Key } from '../types/model.js';
import { commitToClass, prepareAll } from './declare.js';
import { abandonClass, resume } from './members.js';

/** Declares the text lists that were waiting for the class and its parents to show. */
function complete(pkg: PackageRecord): void {
  const reminders = pkg.unresolved.splice(0);
  pkg.complete = true;
  for (const reminder of reminders) reminder.serial = 0;
  try {
    for (const { subject } of reminders) {
      if (!subject.field) hold(subject, currentCode(subject));
      resume(subject);
    }
  } catch (error) {
    abandonClass(pkg);
    throw error;
  }
}

/** Makes `owner` the class that the package and its class attributes stand for. */
export function settleClass(pkg: PackageRecord, owner: unknown): void {
  pkg.knownClass = owner as Constructor;
  adopt(pkg, owner as AnyClass);
  for (const subject of pkg.classSubjects) hold(subject, owner);
}

/** Applies uses to a class, all or none, and returns the class or its replacement. */
export function declareClass(
  pkg: PackageRecord,
  owner: AnyClass,
  uses: readonly UseRecord[],
  symbol: Key,
  group?: Group,
): unknown {
  const placement = { symbol, kind: 'class', static: false, private: false } as const;
  const subject: Subject = createSubject(pkg, placement, owner, group);
  complete(pkg);
  try {
    prepareAll(subject, uses, ['CLASS']).forEach(commitToClass);
  } catch (error) {
    withdraw([subject]);
    throw error;
  }
  pkg.classSubjects.push(subject);
  if (subject.value !== owner) {
    // The replacement may be a nameless subclass.
    pkg.label ??= pkg.name;
    settleClass(pkg, subject.value);
  }
  state.onClass?.(pkg, pkg.prototype as object);
  return subject.value;
}
