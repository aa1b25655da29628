import { isLive } from '../core/registry/declarations.js';
import type {
  DeclarationRecord,
  PackageRecord,
  UnlistedDeclarations,
} from '../core/registry/records.js';

/** A `WeakRef` keeps its target until the running job ends, so a long loop must not make one for each value. */
const MAX_WEAK_REFS = 10_000;

/** A dispatcher's declarations that no package lists, for `dispose` and `reset` to find. */
export class Unlisted implements UnlistedDeclarations {
  /** True if some declarations were not tracked, because too many were alive at once. */
  declare isIncomplete?: boolean;
  readonly held = new Map<PackageRecord, Set<DeclarationRecord>>();
  #weakRefs: WeakRef<DeclarationRecord>[] = [];
  #addedSincePruning = 0;
  /** The packages with a declaration that `holdWeakly` has moved to the weak references. */
  readonly #weakenedPackages = new WeakSet<PackageRecord>();

  /**
   * Tracks the declarations of one value or instance: strongly if any has an `end` or a scope, or
   * else weakly.
   */
  add(declarations: DeclarationRecord[]): void {
    const isHeld = declarations.some(({ handler, scope }) => handler.phases.end || scope);
    for (const declaration of declarations) {
      const pkg = declaration.subject.package;
      if (isHeld) this.held.set(pkg, (this.held.get(pkg) ?? new Set()).add(declaration));
      else this.#addWeakly(declaration);
    }
  }

  /** Drops the strong reference to a declaration. Returns whether there was one. */
  delete(declaration: DeclarationRecord): boolean {
    const pkg = declaration.subject.package;
    const held = this.held.get(pkg);
    if (!held?.delete(declaration)) return false;
    if (!held.size) this.held.delete(pkg);
    return true;
  }

  /** Holds the declaration weakly, since its `end` will not run. */
  holdWeakly(declaration: DeclarationRecord): void {
    if (!this.delete(declaration)) return;
    this.#addWeakly(declaration);
    this.#weakenedPackages.add(declaration.subject.package);
  }

  /** The package's strongly held declarations and, after a `holdWeakly` there, its weakly held ones too. */
  heldIn(pkg: PackageRecord): DeclarationRecord[] {
    const weaklyHeld = this.#weakenedPackages.has(pkg) ? this.weaklyHeld() : [];
    const own = weaklyHeld.filter(({ subject }) => subject.package === pkg);
    return [...(this.held.get(pkg) ?? []), ...own];
  }

  weaklyHeld(): DeclarationRecord[] {
    return this.#weakRefs.flatMap((reference) => reference.deref() ?? []).filter(isLive);
  }

  #addWeakly(declaration: DeclarationRecord): void {
    if (++this.#addedSincePruning >= MAX_WEAK_REFS) {
      this.#addedSincePruning = 0;
      // A declaration that has been removed has the serial 0.
      this.#weakRefs = this.#weakRefs.filter((reference) => reference.deref()?.serial);
    }
    if (this.#weakRefs.length < MAX_WEAK_REFS) this.#weakRefs.push(new WeakRef(declaration));
    else this.isIncomplete = true;
  }
}

/** Not a method, so that a bundler can leave it out along with `reset`. */
export function allUnlisted(unlisted: Unlisted): DeclarationRecord[] {
  const held = [...unlisted.held.values()].flatMap((declarations) => [...declarations]);
  return [...held.filter(isLive), ...unlisted.weaklyHeld()];
}
