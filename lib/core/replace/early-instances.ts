import type { Subject } from '../registry/records.js';
import { unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';

/**
 * The instances that a class's static initializers made before its decorators ran. Finds only
 * instances that the plug-in reported or that a public static field holds.
 */
export function earlyInstancesOf(subject: Subject): object[] {
  const owner = subject.value as AnyFunction;
  const held = Object.values(Object.getOwnPropertyDescriptors(owner)).map(({ value }) => value);
  // Not `instanceof`, which the class may override with `Symbol.hasInstance`.
  return [...(subject.package.definition?.earlyInstances ?? []), ...held].filter(
    (value) =>
      value !== owner.prototype &&
      Object.prototype.isPrototypeOf.call(unwrap(owner).prototype, value),
  );
}
