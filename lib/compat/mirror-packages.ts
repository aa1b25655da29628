import { MAIN } from '../core/registry/package.js';
import { releases } from '../core/release-registry.js';
import type { AnyClass } from '../core/types/model.js';
import type { Package } from '../core/types/package.js';

/** A release cannot keep declarations in another release's package, so it makes a twin of that name. */
export class MirrorPackages<Twin> {
  readonly #made = new WeakMap<object, Twin>();

  constructor(
    private readonly main: Twin,
    private readonly define: (name: string) => Twin,
  ) {}

  find(owner: object): Twin | undefined {
    const isMain = owner === MAIN || releases.some(({ main }) => main === owner);
    return isMain ? this.main : this.#made.get(owner);
  }

  get(owner: Package | AnyClass): Twin {
    const twin = this.find(owner) ?? this.define(owner.name);
    this.#made.set(owner, twin);
    return twin;
  }
}
