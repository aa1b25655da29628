// Makes a `@Package()` from 0.2.0 count for the other releases, and the reverse.

import type { Release, Runtime, SharedClass } from '../../core/release-registry.js';
import type { AnyClass, AnyFunction } from '../../core/types/model.js';
import { shareClass } from '../coordinate.js';
import { updatePackage, type V02State, type V02Subject } from './internals.js';

/** Applies the `@Package()` of 0.2.0, which we can reach only through its runtime for the plug-in. */
export function adoptClassIn(
  { registry }: V02State,
  runtime: Runtime,
  shared: SharedClass,
): AnyClass {
  const { written, current, context } = shared;
  const { sourceName } =
    registry.packages.get(context?.metadata ?? written.prototype)?.definition ?? {};
  // Line 0 only creates the package. Any other line number applies `@Package()`.
  runtime.nameClass('', 0, sourceName, written, context);
  updatePackage(registry, shared);
  const result = runtime.nameClass('', 1, sourceName, current, context);
  updatePackage(registry, { ...shared, current: result });
  return result;
}

export function shareClassesOf(
  { registry, 'registry hooks': hooks }: V02State,
  release: Release,
): void {
  // The `onClass` hook of 0.2.0 gets no decorator context, and the other releases need one. So we note
  // the metadata under which 0.2.0 files each package, and make a context from that.
  const { packages } = registry;
  const metadataOf = new WeakMap<object, object>();
  const set = packages.set.bind(packages);
  packages.set = (key, pkg) => {
    if (!pkg.prototype) metadataOf.set(pkg, key);
    return set(key, pkg);
  };
  const initializers = new WeakMap<object, AnyFunction[]>();

  hooks.onClass = (pkg, key) => {
    const { label, knownClass, prototype, classSubjects } = pkg;
    const waiting = initializers.get(pkg) ?? [];
    // 0.2.0 calls this hook again, with the metadata as the key, after standard decorators have
    // finished with the class. That is when the initializers added to our context must run.
    if (key !== prototype) {
      for (const initializer of waiting.splice(0)) initializer.call(knownClass);
      return;
    }
    const subject = classSubjects.at(-1) as V02Subject;
    // Only `@Package()` shares a class, as in `setup/base.ts`.
    if (!label && subject.newest) return;
    initializers.set(pkg, waiting);
    const addInitializer = (initializer: AnyFunction): number => waiting.push(initializer);
    const context = { kind: 'class', name: label, metadata: metadataOf.get(pkg), addInitializer };
    const shared = {
      written: prototype.constructor,
      current: subject.value,
      name: label,
      context: pkg.definition?.applying === subject ? context : undefined,
    } as SharedClass;
    subject.value = shareClass(release, shared);
    updatePackage(registry, shared);
  };
}
