import { MAIN } from '../core/registry/package.js';
import { releases } from '../core/release-registry.js';
import type { AnyClass } from '../core/types/model.js';
import type { Package } from '../core/types/package.js';

/**
 * A release cannot keep declarations in another release's package, so it makes a mirror: a package
 * of its own with the same name.
 */
export class MirrorPackages<Mirror> {
  readonly #mirrors = new WeakMap<object, Mirror>();

  constructor(
    private readonly main: Mirror,
    private readonly define: (name: string) => Mirror,
  ) {}

  find(owner: object): Mirror | undefined {
    const isMain = owner === MAIN || releases.some(({ main }) => main === owner);
    return isMain ? this.main : this.#mirrors.get(owner);
  }

  get(owner: Package | AnyClass): Mirror {
    const mirror = this.find(owner) ?? this.define(owner.name);
    this.#mirrors.set(owner, mirror);
    return mirror;
  }
}
