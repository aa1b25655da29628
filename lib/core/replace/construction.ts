// Tracks the instance that a wrapper class is constructing with the original class as `new.target`.

import { unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';

/** Set while `constructAs` runs. */
let underConstruction: { prototype: object; instance?: object } | undefined;

/**
 * Whether `constructAs` is constructing this instance. The first instance of the original class
 * that is passed here is assumed to be the one under construction.
 */
export function isBeingConstructedByWrapper(instance: object): boolean {
  const real = unwrap(instance);
  // Later instances are created by the first instance's constructor.
  if (underConstruction && underConstruction.prototype === Object.getPrototypeOf(real))
    underConstruction.instance ??= real;
  return underConstruction?.instance === real;
}

/** Calls `new` on `delegate`, which is the class as written or a proxy of it, with `written` as `new.target`. */
export function constructAs(written: AnyFunction, delegate: AnyFunction, args: unknown[]): object {
  const outer = underConstruction;
  underConstruction = { prototype: written.prototype };
  try {
    return Reflect.construct(delegate, args, written);
  } finally {
    underConstruction = outer;
  }
}
