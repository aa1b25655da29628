import type { Placement } from '../types/event.js';
import { isObject } from '../utils/guards.js';
import { tick } from './clock.js';
import { registryHooks } from './hooks.js';
import type { Group, PackageRecord, Subject } from './records.js';
import { registry } from './state.js';
import { targetOf, unwrap } from './values.js';

export function createSubject(
  pkg: PackageRecord,
  placement: Placement,
  value: unknown,
  group: Group = { order: tick() },
): Subject {
  return {
    package: pkg,
    symbol: placement.symbol,
    kind: placement.kind,
    static: placement.static,
    private: placement.private,
    value,
    newest: undefined,
    group,
    order: 0,
    isListed: false,
  };
}

export function isField({ kind }: Placement): boolean {
  return kind === 'field' || kind === 'accessor';
}

/** Whether the subject is a free function or value, rather than a class or a member. */
export function isFreeStanding({ kind }: Placement): boolean {
  return kind === 'function' || kind === 'value';
}

/** Lets a look-up by `value` find the subject, without keeping the value alive. */
export function indexByValue(value: unknown, subject: Subject): void {
  if (!isObject(value)) return;
  const subjects = registry.byValue.get(value) ?? new Set();
  // A value that many instances share must not keep them all alive.
  if (subject.instance && [...subjects].some((other) => other.instance)) return;
  registry.byValue.set(value, subjects.add(subject));
}

export function unindexByValue(value: unknown, subject: Subject): void {
  registry.byValue.get(value as object)?.delete(subject);
}

/** The subjects of a value and, if the value is one of our proxies, the subjects of its target. */
export function subjectsOfValue(value: object): Subject[] {
  const inner = targetOf(value);
  // A value may have two separate proxies. Skip the subjects that now belong to the other proxy.
  const ofInner = inner
    ? subjectsOfValue(inner).filter(
        (subject) => !isFreeStanding(subject) || subject.value === inner,
      )
    : [];
  return [...new Set([...ofInner, ...(registry.byValue.get(value) ?? [])])];
}

/** The subjects that have been made for one instance, the oldest first. */
export function subjectsOfInstance(instance: object): Subject[] {
  const real = unwrap(instance);
  registryHooks.indexInstance?.(real);
  return registry.byInstance.get(real) ?? [];
}

export function addToInstance(instance: object, subject: Subject): void {
  // With a spread, V8 would reserve sixteen spare elements in every instance's array.
  registry.byInstance.set(unwrap(instance), subjectsOfInstance(instance).concat(subject));
}

/** Gives the subject a new value. Look-ups find the subject by both the old and the new value. */
export function setSubjectValue(subject: Subject, value: unknown): void {
  if (value === subject.value) return;
  indexByValue(subject.value, subject);
  subject.value = value;
  // A look-up by a slot's proxy already finds the subject through the proxy's target, the box.
  if (isField(subject) && registry.byValue.get(unwrap(value as object))?.has(subject)) return;
  indexByValue(value, subject);
}

/**
 * The subjects that separate calls made for one value, as in `A()(B()(value))`. They are replaced
 * together.
 */
export function subjectsSharingValue(subject: Subject): Subject[] {
  if (!isFreeStanding(subject)) return [subject];
  const others = registry.byValue.get(subject.value as object) ?? [];
  const peers = [...others].filter(
    (other) => isFreeStanding(other) && other.value === subject.value,
  );
  return [...new Set([subject, ...peers])];
}
