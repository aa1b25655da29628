import { throwReports } from '../core/error-reports.js';
import type { AttributeError } from '../core/errors.js';
import { shared } from '../core/global-state.js';
import { callOf } from '../core/location.js';
import { tick } from '../core/registry/clock.js';
import {
  declarationsOn,
  listedIn,
  pruneSubject,
  removeDeclarations,
} from '../core/registry/declarations.js';
import { isPackage, toPackage } from '../core/registry/package.js';
import type { DeclarationRecord, PackageRecord, Subject } from '../core/registry/records.js';
import {
  isFreeStanding,
  subjectsOfInstance,
  subjectsOfValue,
  unindexByValue,
} from '../core/registry/subjects.js';
import { isClass } from '../core/registry/values.js';
import type { AnyClass } from '../core/types/model.js';
import { deliver, gather } from '../core/undelivered.js';
import { isObject } from '../core/utils/guards.js';
import { byDispatcher, unlistedIn } from './enqueue.js';
import { dispatchHooks } from './hooks.js';
import { nothingToDispose } from './messages.js';

/** The targets that have been disposed, so that disposing one again is no error. */
const disposed = /* @__PURE__ */ shared('disposed', () => new WeakSet<object>());

/** Runs the `end` handlers that the declarations are owed, and then `forget`, even if a handler fails. */
async function endAndForget(declarations: DeclarationRecord[], forget: () => void): Promise<void> {
  const reports: AttributeError[] = [];
  for (const [dispatcher, own] of byDispatcher(declarations)) {
    gather(reports, await dispatcher.release(own));
  }
  forget();
  throwReports('end', deliver(reports));
}

/**
 * Marks a plain value as disposed and drops its subject, which a long-lived value would otherwise
 * keep alive.
 */
export function forgetPlainValue(subject: Subject): void {
  disposed.add(subject.value as object);
  unindexByValue(subject.value, subject);
}

export async function disposePackage(pkg: PackageRecord): Promise<void> {
  const cutoff = tick();
  disposed.add(pkg);
  await endAndForget([...listedIn(pkg), ...unlistedIn(pkg)], () => {
    pkg.disposedAt = Math.max(pkg.disposedAt, cutoff);
    for (const subject of pkg.subjects.toArray()) pruneSubject(subject);
  });
}

function ownSubjects(target: object): Subject[] {
  return [...subjectsOfValue(target).filter(isFreeStanding), ...subjectsOfInstance(target)];
}

function declaredPackage(target: unknown): PackageRecord | undefined {
  if (isPackage(target)) return toPackage(target);
  const pkg = isClass(target) ? toPackage(target as AnyClass) : undefined;
  return pkg && (pkg.subjects.size || pkg.definition?.lastMember || disposed.has(pkg))
    ? pkg
    : undefined;
}

/** Returns a function that disposes of the target, or nothing if this release does not know the target. */
export function disposalOf(target: object): (() => Promise<void>) | undefined {
  const pkg = declaredPackage(target);
  if (pkg) return () => disposePackage(pkg);
  const subjects = isObject(target) ? ownSubjects(target) : [];
  if (!subjects.length && !disposed.has(target)) return undefined;
  disposed.add(target);
  const declarations = subjects.flatMap(declarationsOn);
  return () =>
    endAndForget(declarations, () => {
      removeDeclarations(declarations);
      for (const subject of subjects) unindexByValue(subject.value, subject);
    });
}

/**
 * Runs the `end` handlers of a package, class, instance, function or value, and forgets its declarations.
 *
 * @example
 * const timer = attach({}, ATTR({ name: 'Note', phases: ['end'] }, () => console.log('ended'))());
 * await init();
 * await dispose(timer); // ended
 */
export async function dispose(target: object): Promise<void> {
  const disposal = (dispatchHooks.joined?.disposalOf ?? disposalOf)(target);
  if (!disposal) throw nothingToDispose(callOf('dispose', dispose));
  await disposal();
}
