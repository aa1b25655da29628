import { isLive } from '../registry/declarations.js';
import type {
  DeclarationRecord,
  PackageRecord,
  UnlistedDeclarations,
} from '../registry/records.js';

/** A `WeakRef` keeps its target until the running job ends, so a long loop must not make one for each value. */
const MOST_WEAK = 10_000;

/** A dispatcher's declarations that no package lists, for `dispose` and `reset` to find. */
export class Unlisted implements UnlistedDeclarations {
  /** Some were not noted, because too many were alive at once. */
  hasLost = false;
  readonly #held = new Map<PackageRecord, Set<DeclarationRecord>>();
  #weak: WeakRef<DeclarationRecord>[] = [];
  #sincePruning = 0;

  /** Notes the declarations of one value or instance. Only one that has an `end` is kept alive. */
  add(declarations: DeclarationRecord[]): void {
    const hasEnd = declarations.some(({ handler }) => handler.phases.end);
    for (const declaration of declarations) {
      const pkg = declaration.subject.package;
      if (hasEnd) this.#held.set(pkg, (this.#held.get(pkg) ?? new Set()).add(declaration));
      else this.#addWeakly(declaration);
    }
  }

  /** Whether it was held. */
  delete(declaration: DeclarationRecord): boolean {
    const pkg = declaration.subject.package;
    const held = this.#held.get(pkg);
    if (!held?.delete(declaration)) return false;
    if (!held.size) this.#held.delete(pkg);
    return true;
  }

  /** For one that is owed no `end` after all. */
  loosen(declaration: DeclarationRecord): void {
    if (this.delete(declaration)) this.#addWeakly(declaration);
  }

  heldIn(pkg: PackageRecord): DeclarationRecord[] {
    return [...(this.#held.get(pkg) ?? [])];
  }

  all(): DeclarationRecord[] {
    const held = [...this.#held.values()].flatMap((declarations) => [...declarations]);
    return [...held, ...this.#weak.flatMap((reference) => reference.deref() ?? [])].filter(isLive);
  }

  #addWeakly(declaration: DeclarationRecord): void {
    if (++this.#sincePruning >= MOST_WEAK) {
      this.#sincePruning = 0;
      this.#weak = this.#weak.filter((reference) => reference.deref()?.serial);
    }
    if (this.#weak.length < MOST_WEAK) this.#weak.push(new WeakRef(declaration));
    else this.hasLost = true;
  }
}
