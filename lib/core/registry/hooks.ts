import { shared } from '../global-state.js';
import type { AnyClass, AnyFunction } from '../types/model.js';
import type { DeclarationRecord, PackageRecord, Subject } from './records.js';

/** Callbacks that higher layers set, to avoid import cycles. */
interface RegistryHooks {
  onDeclared?(declaration: DeclarationRecord): void;
  onListed?(subject: Subject): void;
  onUnlisted?(subject: Subject): void;
  /** Called before `byInstance` is read, to enter the subjects that `lazy` has left out of it. */
  indexInstance?(real: object): void;
  /**
   * Called after uses have been applied to a class. The hook may still change the subject's value.
   */
  onClass?(subject: Subject, context?: ClassDecoratorContext): void;
  /** Called after the constructor of a class that has a wrapper class has returned. */
  onInstance?(instance: object, owner: AnyClass): void;
  /**
   * `mark` and `dispose` implement the package methods of those names, which need higher layers.
   */
  mark?(pkg: PackageRecord, callee: AnyFunction, code: unknown, uses: unknown[]): void;
  dispose?(pkg: PackageRecord): Promise<void>;
}

export const registryHooks: RegistryHooks = shared('registry hooks', () => ({}));
