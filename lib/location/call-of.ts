import type { AnyFunction } from '../types/model.js';
import type { Sited } from './site.js';
import { captureSite } from './site.js';

/** A use of an attribute, or a call of the API. */
export interface Origin extends Sited {
  readonly name: string;
}

/** The running call of an API function, for errors to point at. Minifiers rename, so pass the name. */
export function callOf(name: string, callee: AnyFunction, args?: unknown[]): Origin {
  return { name, site: captureSite(callee, args) };
}
