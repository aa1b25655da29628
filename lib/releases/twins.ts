import { releases } from '../copies/meeting-place.js';
import { MAIN } from '../registry/package.js';
import type { AnyClass } from '../types/model.js';
import type { Package } from '../types/package.js';

/** A release's own packages for those of the others. */
export class Twins<Twin> {
  readonly #made = new WeakMap<object, Twin>();
  readonly #main: Twin;
  readonly #define: (name: string) => Twin;

  constructor(main: Twin, define: (name: string) => Twin) {
    this.#main = main;
    this.#define = define;
  }

  find(owner: object): Twin | undefined {
    const isMain = owner === MAIN || releases.some(({ main }) => main === owner);
    return isMain ? this.#main : this.#made.get(owner);
  }

  get(owner: Package | AnyClass): Twin {
    const twin = this.find(owner) ?? this.#define(owner.name);
    this.#made.set(owner, twin);
    return twin;
  }
}
