import { shared } from '../copies/shared.js';
import type { PackageRecord, Subject } from './records.js';

/** Where the floors above plug in. */
interface RegistryHooks {
  onListed?(subject: Subject): void;
  onUnlisted?(subject: Subject): void;
  /** A class has become known. Its members were declared under `key`. */
  onClass?(pkg: PackageRecord, key: object): void;
  /** The methods of a package that need more than the registry. */
  dispose?(pkg: PackageRecord): Promise<void>;
}

export const registryHooks: RegistryHooks = shared('registry hooks', () => ({}));
