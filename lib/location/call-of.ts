import type { AnyFunction } from '../types/model.js';
import type { Site, Sited } from './site.js';
import { captureSite } from './site.js';

/** A use of an attribute, or a call of the API. */
export interface Origin extends Sited {
  readonly name: string;
  /** What the error says if it is called with something that it cannot be put on. */
  readonly hint?: string;
}

/** The running call of an API function, for errors to point at. Minifiers rename, so pass the name. */
export function callOf(name: string, callee: AnyFunction, args?: unknown[]): Origin {
  return { name, site: captureSite(callee, args) };
}

/** The same for a hot path: it finds the place only if that is asked for, which has to be while `callee` still runs. */
export class LazyCall implements Origin {
  readonly name: string;
  readonly #callee: AnyFunction;
  #site: Site | undefined;

  constructor(name: string, callee: AnyFunction) {
    this.name = name;
    this.#callee = callee;
  }

  get site(): Site {
    return this.#site ?? captureSite(this.#callee);
  }

  set site(site: Site) {
    this.#site = site;
  }
}
