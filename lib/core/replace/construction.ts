// Tracks the instance that a wrapper class is constructing with the class as written for `new.target`.

import { unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';

/** The instance that a stand-in is having the class as written make. */
let underConstruction: { prototype: object; instance?: object } | undefined;

/** Takes the first instance of the class as written for the one that a stand-in is waiting for. Returns whether it is that. */
export function isBeingConstructedByWrapper(instance: object): boolean {
  const real = unwrap(instance);
  // Any later one is one that its constructor makes.
  if (underConstruction && underConstruction.prototype === Object.getPrototypeOf(real))
    underConstruction.instance ??= real;
  return underConstruction?.instance === real;
}

export function constructAs(written: AnyFunction, delegate: AnyFunction, args: unknown[]): object {
  const outer = underConstruction;
  underConstruction = { prototype: written.prototype };
  try {
    return Reflect.construct(delegate, args, written);
  } finally {
    underConstruction = outer;
  }
}
