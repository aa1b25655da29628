// The option `enforced`. A declaration of such an attribute is a guard, and a subclass may not define
// a member that would get past a parent's guard.

import type { AttributeError } from '../core/errors.js';
import { shared } from '../core/global-state.js';
import { unguarded, wrongPlace } from '../core/messages.js';
import { isLive } from '../core/registry/declarations.js';
import { lineageOf, noteHalfDefined, toPackage } from '../core/registry/package.js';
import type {
  AttributeUse,
  DeclarationRecord,
  PackageRecord,
  Subject,
} from '../core/registry/records.js';
import { descriptorKeyOf } from '../core/registry/referent.js';
import { isField } from '../core/registry/subjects.js';
import { writtenDescriptor } from '../core/replace/replace.js';
import type { Key } from '../core/types/model.js';
import { classDefinitionOf } from './declare/class-definition.js';

const guards = shared('guards', () => ({ count: 0 }));

/** A decorator is applied by the code that evaluates it, so a use that outlasts that code is forgotten. */
export function noteUnapplied(unapplied: Set<number>, { order }: AttributeUse): void {
  unapplied.add(order);
  queueMicrotask(() => unapplied.clear());
}

/** Called as a use of an `enforced` attribute is applied. Refuses what has no method to guard. */
export function acceptGuard(subject: Subject, use: AttributeUse): void {
  use.attribute.unappliedGuards?.delete(use.order);
  if (isField(subject) || use.index !== undefined) {
    throw wrongPlace({ use, subject }, 'It is enforced, and so needs a method.');
  }
}

export function addGuard(guard: DeclarationRecord): void {
  const pkg = guard.subject.package;
  pkg.guards ??= [];
  pkg.guards.push(guard);
  guards.count++;
}

function guardsOf(pkg: PackageRecord): DeclarationRecord[] {
  return pkg.guards?.filter((guard) => isLive(guard) && !guard.subject.private) ?? [];
}

function inheritedGuardsOf(pkg: PackageRecord): DeclarationRecord[] {
  return guards.count && pkg.prototype ? lineageOf(pkg.parent).flatMap(guardsOf) : [];
}

/** For a getter: whether another decorator has made it of a method, as far as the declarations show. */
export function wasMethod(pkg: PackageRecord, key: Key): boolean {
  return lineageOf(pkg)
    .flatMap(({ subjects }) => subjects.toArray())
    .some((subject) => subject.symbol === key && subject.kind === 'method' && !subject.static);
}

/** The members that a subclass defines, and that `guarded` is about. */
function membersUnder(guarded: Subject, subclass: PackageRecord): Key[] {
  const isOnClass = guarded.kind === 'class';
  const holder = (guarded.static ? subclass.knownClass : subclass.prototype) as object;
  return (isOnClass ? Reflect.ownKeys(holder) : [guarded.symbol]).filter((key) => {
    const descriptor = writtenDescriptor(holder, key);
    // Whatever takes the key of a guarded method overrides that method.
    if (guarded.kind === 'method') return !!descriptor;
    if (isOnClass && descriptor?.get) return wasMethod(subclass, key);
    return key !== 'constructor' && typeof descriptor?.[descriptorKeyOf(guarded)] === 'function';
  });
}

function violationOf(guard: DeclarationRecord, pkg: PackageRecord): AttributeError | undefined {
  const { subject: guarded, use } = guard;
  const part = descriptorKeyOf(guarded);
  // An attribute on a class reaches its instance methods, inherited ones too, and nothing else.
  const classCovers = part === 'value' && !guarded.static;
  /** A nearer class has defined these, so a farther one's are never called. */
  const overridden = new Set<Key>();
  for (const subclass of lineageOf(pkg)) {
    const repeats = guardsOf(subclass)
      .filter((other) => other.use.attribute === use.attribute)
      .map(({ subject }) => subject);
    const isOnClass = repeats.some(({ kind }) => kind === 'class');
    if (subclass === guarded.package || (classCovers && isOnClass)) break;
    for (const key of membersUnder(guarded, subclass)) {
      const isRepeated = repeats.some(
        (each) =>
          each.symbol === key && each.static === guarded.static && descriptorKeyOf(each) === part,
      );
      if (!isRepeated && !overridden.has(key)) return unguarded(guard, `${subclass}`, key);
      overridden.add(key);
    }
  }
  return undefined;
}

/** The error for the first member of a class that gets past a parent's guard. */
function findUnguarded(pkg: PackageRecord): AttributeError | undefined {
  return inheritedGuardsOf(pkg)
    .map((guard) => violationOf(guard, pkg))
    .find(Boolean);
}

/** Has `check` judge the class, by when all its decorators have run. */
export function checkGuardsLater(pkg: PackageRecord): void {
  const [guard] = inheritedGuardsOf(pkg);
  if (!guard) return;
  classDefinitionOf(pkg).deferCheck(guard, guard.handler.dispatcher, () => findUnguarded(pkg));
}

/**
 * Whether the class's decorators may still bring a guard: one of its `declare` handlers is running,
 * or a guard has been evaluated since the parent's, and is waiting above another library's decorator.
 */
function mayGetGuard(pkg: PackageRecord): boolean {
  // A use's `order` and a declaration's `serial` come from the same clock.
  const isWaiting = ({ use, serial }: DeclarationRecord): boolean =>
    [...(use.attribute.unappliedGuards as Set<number>)].some((order) => order > serial);
  return (
    pkg.subjects.toArray().some(({ declaring }) => declaring) ||
    inheritedGuardsOf(pkg).some(isWaiting)
  );
}

/** Throws `UNGUARDED` if a member of the class gets past a parent's guard. */
export function requireGuards(pkg: PackageRecord | undefined): void {
  // A class that is not known yet can be judged only later.
  if (!guards.count || !pkg?.prototype || pkg.obeysGuardsAt === guards.count) return;
  const error = findUnguarded(pkg);
  if (!error) pkg.obeysGuardsAt = guards.count;
  else if (mayGetGuard(pkg)) {
    noteHalfDefined(pkg);
    // The guess may be wrong, as when the unapplied use is one that a module keeps in a variable.
    checkGuardsLater(pkg);
  } else throw error;
}

export function requireGuardsOfInstance(instance: object): void {
  if (guards.count) requireGuards(toPackage(Object.getPrototypeOf(instance).constructor));
}
