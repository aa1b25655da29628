import { allListed, isListed, listedIn } from '../registry/declarations.js';
import { hides, isVisibleFrom } from '../registry/inheritance.js';
import { isPackage } from '../registry/package.js';
import type { AttributeRecord, DeclarationRecord, PackageRecord } from '../registry/records.js';
import type { Declaration } from '../types/event.js';
import { toEntries } from './entries.js';
import { findWithParameters, memberDeclarations, packagesOf } from './find.js';
import { memberKey } from './member-index.js';

function visibleFrom(target: object): DeclarationRecord[] {
  const packages = packagesOf(target);
  const inPackages = packages.flatMap((pkg, depth) =>
    listedIn(pkg).filter((declaration) => {
      const { subject } = declaration;
      const isHiddenBy = (nearer: PackageRecord): boolean =>
        subject.symbol !== 'ANON' &&
        hides(memberDeclarations(nearer, memberKey(subject), subject.static), declaration);
      return isVisibleFrom(packages[0], declaration) && !packages.slice(0, depth).some(isHiddenBy);
    }),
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
