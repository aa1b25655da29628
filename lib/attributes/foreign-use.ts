// Lets `attach`, `attachMembers`, `compose` and `mark` take the uses of another release.

import { addMissingUses } from '../compat/older/uses.js';
import type { Origin } from '../core/location.js';
import { wrongPlace } from '../core/messages.js';
import { tick } from '../core/registry/clock.js';
import type { DeclarationRecord, Directive, Subject } from '../core/registry/records.js';
import { currentCode, descriptorKeyOf, holderOf } from '../core/registry/referent.js';
import { isField, isFreeStanding, setSubjectValue } from '../core/registry/subjects.js';
import { type Release, releases } from '../core/release-registry.js';
import type { AnyFunction } from '../core/types/model.js';
import { classDefinitionOf } from './declare/class-definition.js';
import { PARAM } from './declare/declare.js';

function applyToValue(release: Release, use: AnyFunction, subject: Subject): unknown {
  const { package: pkg, named, symbol, value } = subject;
  return release.attach?.(value as object, use, pkg.knownClass ?? pkg, named ? symbol : undefined);
}

/**
 * Calls the use as a legacy decorator. While one of our decorators is running, the new function is
 * only returned, because the compiler defines the member afterwards.
 */
function applyToMember(use: AnyFunction, subject: Subject): unknown {
  const { symbol, package: pkg, value } = subject;
  const holder = subject.static ? pkg.knownClass : pkg.knownClass?.prototype;
  const descriptor = Object.getOwnPropertyDescriptor(holder, symbol);
  if (!holderOf(subject)) {
    const descriptorKey = descriptorKeyOf(subject);
    return use(holder, symbol, { ...descriptor, [descriptorKey]: value })?.[descriptorKey];
  }
  const changed = use(holder, symbol, descriptor);
  if (changed) Object.defineProperty(holder, symbol, changed);
  return isField(subject) ? value : currentCode(subject);
}

/** Returns the replacement for the subject's value, if there is one. */
function applyForeignUse(release: Release, use: AnyFunction, subject: Subject): unknown {
  if (isFreeStanding(subject)) return applyToValue(release, use, subject);
  const context = classDefinitionOf(subject.package).contextOf(subject);
  if (context || subject.kind === 'class') return use(subject.value, context);
  return applyToMember(use, subject);
}

/**
 * If `use` belongs to another release, returns a use that lets that release make the declaration.
 */
export function fromOtherRelease(call: Origin, use: unknown): Directive | undefined {
  addMissingUses();
  const release =
    typeof use === 'function' && releases.find((each) => each.isUse?.(use as AnyFunction));
  if (!release) return undefined;
  return {
    ...call,
    order: tick(),
    expand(subject, types) {
      const where = { use: call, subject };
      if (types === PARAM || (isField(subject) && !holderOf(subject))) {
        throw wrongPlace(where, `A use of release ${release.version} has to stand on its own.`);
      }
      const value = applyForeignUse(release, use as AnyFunction, subject) ?? subject.value;
      // Under `mark`, `replace` throws. The error needs only `use` and `subject`, hence the cast.
      if (value !== subject.value) subject.replace?.(where as DeclarationRecord, value);
      setSubjectValue(subject, value);
      return [];
    },
  };
}
