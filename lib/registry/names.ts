// The attributes that text lists can name in each package.

import { shared } from '../copies/shared.js';
import type { AttributeRecord, PackageRecord } from './records.js';

const names = shared('names', () => new WeakMap<PackageRecord, Map<string, AttributeRecord[]>>());

/** The latest first. */
export function installedIn(pkg: PackageRecord, name: string): AttributeRecord[] {
  return names.get(pkg)?.get(name) ?? [];
}

export function install(pkg: PackageRecord, attribute: AttributeRecord): void {
  const others = installedIn(pkg, attribute.name).filter((other) => other !== attribute);
  names.set(pkg, (names.get(pkg) ?? new Map()).set(attribute.name, [attribute, ...others]));
}
