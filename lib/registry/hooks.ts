import { shared } from '../copies/shared.js';
import type { AnyClass, AnyFunction } from '../types/model.js';
import type { DeclarationRecord, PackageRecord, Subject } from './records.js';

/** Where the floors above plug in. */
interface RegistryHooks {
  onDeclared?(declaration: DeclarationRecord): void;
  onListed?(subject: Subject): void;
  onUnlisted?(subject: Subject): void;
  /** A class has become known. Its members were declared under `key`. */
  onClass?(pkg: PackageRecord, key: object): void;
  /** The constructor of a class that has a stand-in has returned. */
  onInstance?(instance: object, owner: AnyClass): void;
  /** The methods of a package that need more than the registry. */
  mark?(pkg: PackageRecord, callee: AnyFunction, code: unknown, uses: unknown[]): void;
  dispose?(pkg: PackageRecord): Promise<void>;
}

export const registryHooks: RegistryHooks = shared('registry hooks', () => ({}));
