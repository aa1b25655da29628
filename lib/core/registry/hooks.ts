import { shared } from '../global-state.js';
import type { AnyClass, AnyFunction } from '../types/model.js';
import type { DeclarationRecord, PackageRecord, Subject } from './records.js';

/** Where the floors above plug in. */
interface RegistryHooks {
  onDeclared?(declaration: DeclarationRecord): void;
  onListed?(subject: Subject): void;
  onUnlisted?(subject: Subject): void;
  /** Uses have been applied to a class. This may still give the subject another value. */
  onClass?(subject: Subject, context?: ClassDecoratorContext): void;
  /** The constructor of a class that has a stand-in has returned. */
  onInstance?(instance: object, owner: AnyClass): void;
  /** The methods of a package that need more than the registry. */
  mark?(pkg: PackageRecord, callee: AnyFunction, code: unknown, uses: unknown[]): void;
  dispose?(pkg: PackageRecord): Promise<void>;
}

export const registryHooks: RegistryHooks = shared('registry hooks', () => ({}));
