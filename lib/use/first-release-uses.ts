// Lets `attach` and `attachMembers` take the uses of a library that is built on release 0.1.0.

import type { OldPackage, OldState } from '../copies/first-release-state.js';
import { OLD_USE, oldState } from '../copies/first-release-state.js';
import type { Origin } from '../location/call-of.js';
import { tick } from '../registry/clock.js';
import { MAIN } from '../registry/package.js';
import type { Directive, PackageRecord, Subject } from '../registry/records.js';
import { currentCode } from '../registry/referent.js';
import { hold, isField, isPlain } from '../registry/subjects.js';
import type { AnyFunction } from '../types/model.js';

const twins = new WeakMap<PackageRecord, OldPackage>();

function twinOf(pkg: PackageRecord, { main }: OldState): OldPackage {
  if (pkg === MAIN) return main;
  const twin = twins.get(pkg) ?? Reflect.construct(main.constructor, [pkg.name, {}]);
  twins.set(pkg, twin);
  return twin;
}

/** A plain call takes no options there, but a use may stand for others, and then sees the subject first. */
function applyToValue(use: AnyFunction, { symbol, named, package: pkg, value }: Subject): unknown {
  const record = Reflect.get(use, OLD_USE);
  const { expand } = record;
  const itself = { ...record };
  record.expand = (subject: object, types: unknown) => {
    Object.assign(subject, { symbol, named, package: twinOf(pkg, oldState() as OldState) });
    return expand ? expand(subject, types) : [itself];
  };
  try {
    return use(value);
  } finally {
    record.expand = expand;
  }
}

function applyToMember(use: AnyFunction, subject: Subject): void {
  const owner = subject.package.knownClass;
  const holder = subject.static ? owner : owner?.prototype;
  const changed = use(
    holder,
    subject.symbol,
    Object.getOwnPropertyDescriptor(holder, subject.symbol),
  );
  if (changed) Object.defineProperty(holder, subject.symbol, changed);
  if (!isField(subject)) hold(subject, currentCode(subject));
}

/** A use that has that release make the declaration, if `use` is one of its own. */
export function fromFirstRelease(call: Origin, use: unknown): Directive | undefined {
  if (typeof use !== 'function' || !(OLD_USE in use)) return undefined;
  const apply = use as unknown as AnyFunction;
  return {
    ...call,
    order: tick(),
    expand(subject) {
      if (isPlain(subject)) hold(subject, applyToValue(apply, subject));
      else if (subject.kind === 'class') hold(subject, apply(subject.value));
      else applyToMember(apply, subject);
      return [];
    },
  };
}
