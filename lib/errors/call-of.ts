import type { AnyFunction } from '../types/model.js';
import type { Origin } from './messages.js';
import { captureSite } from './site.js';

/** The running call of an API function, for errors to point at. Minifiers rename, so pass the name. */
export function callOf(name: string, callee: AnyFunction, args?: unknown[]): Origin {
  return { name, site: captureSite(callee, args) };
}
