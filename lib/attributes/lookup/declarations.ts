import { HandlerEvent } from '../../core/event.js';
import {
  allListed,
  hides,
  inDispatchOrder,
  isListed,
  isVisibleFrom,
  listedIn,
} from '../../core/registry/declarations.js';
import { isPackage } from '../../core/registry/package.js';
import type {
  AttributeRecord,
  DeclarationRecord,
  PackageRecord,
  Subject,
} from '../../core/registry/records.js';
import { unwrap } from '../../core/registry/values.js';
import type { Declaration } from '../../core/types/event.js';
import { requireGuards } from '../enforced.js';
import { classOf, findWithParameters, memberDeclarations, packagesOf } from './find.js';
import { memberKey } from './member-index.js';

/** Whether a use of the same attribute on the same member, in a nearer package, hides this one. */
function isHidden(declaration: DeclarationRecord, nearer: PackageRecord[]): boolean {
  const { subject } = declaration;
  return (
    subject.symbol !== 'ANON' &&
    nearer.some((pkg) =>
      hides(memberDeclarations(pkg, memberKey(subject), subject.static), declaration),
    )
  );
}

function visibleFrom(target: object): DeclarationRecord[] {
  const packages = packagesOf(target);
  const inPackages = packages.flatMap((pkg, depth) =>
    listedIn(pkg).filter(
      (each) => isVisibleFrom(packages[0], each) && !isHidden(each, packages.slice(0, depth)),
    ),
  );
  const own = isPackage(target)
    ? []
    : findWithParameters(target, undefined, false).filter(isListed);
  return [...new Set([...inPackages, ...own])];
}

/** An attribute's listed declarations: all of them, or only the ones visible from `target`. */
export function declarationsWith(attribute: AttributeRecord, target?: object): Declaration[] {
  const listed = target ? visibleFrom(target) : allListed();
  const carrying = listed.filter(({ use }) => use.attribute === attribute);
  return toPublicDeclarations(carrying, target);
}

function hasOwnMethod(target: object, subject: Subject): boolean {
  if (subject.kind !== 'method' || subject.static || typeof target !== 'object') return false;
  return (
    typeof Object.getOwnPropertyDescriptor(unwrap(target), subject.symbol)?.value === 'function'
  );
}

/**
 * Sorts records into dispatch order and converts them to what a look-up returns. A member's
 * referent is the target's own method if it has one, and otherwise comes from the target's class.
 */
export function toPublicDeclarations(found: DeclarationRecord[], target?: object): Declaration[] {
  const packages = target ? packagesOf(target) : [];
  return found.sort(inDispatchOrder).map((declaration) => {
    const { subject } = declaration;
    if (!target) requireGuards(subject.package);
    if (!target || !packages.includes(subject.package)) return new HandlerEvent({ declaration });
    const lookupTarget = hasOwnMethod(target, subject) ? target : classOf(target);
    return new HandlerEvent({ declaration, lookupTarget });
  });
}
