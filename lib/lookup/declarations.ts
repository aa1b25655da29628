import { allListed, isListed, listedIn } from '../registry/declarations.js';
import { hides, isVisibleFrom } from '../registry/inheritance.js';
import { isPackage } from '../registry/package.js';
import type { AttributeRecord, DeclarationRecord, PackageRecord } from '../registry/records.js';
import type { Declaration } from '../types/event.js';
import { toEntries } from './entries.js';
import { findWithParameters, memberDeclarations, packagesOf } from './find.js';
import { memberKey } from './member-index.js';

/** Whether one of the nearer packages overrides the declaration's member in a way that hides it. */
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

/** An attribute's listed declarations: all of them, or those that the target sees. */
export function declarationsWith(attribute: AttributeRecord, target?: object): Declaration[] {
  const listed = target ? visibleFrom(target) : allListed();
  const carrying = listed.filter(({ use }) => use.attribute === attribute);
  return toEntries(carrying, target);
}
