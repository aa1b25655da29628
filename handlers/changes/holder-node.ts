import type { PrivateTable } from '../../lib/core/utils/private-table.js';
import { holds, type Place } from './places.js';

/** An edge from an object up to a holder: the object that contains it, and where. */
export interface Link {
  holder: HolderNode;
  place: Place;
}

/** What `wrap` records of an object's proxy. */
export interface Member {
  readonly proxy: object;
}

/**
 * A real (unwrapped) object, with links to the objects that hold it. A link may be stale, so it is
 * checked on use.
 */
export class HolderNode {
  /**
   * The latest link: the one made or read last. All others are weak, so that a long-lived object
   * keeps few holders alive.
   */
  via: Link | undefined;
  /** When `rootCount` exceeds this, the ids of roots that no longer hold the object are pruned. */
  idLimit = 8;
  /** The record of this object's proxy, and the table for which the node keeps it: see member-table.ts. */
  member: Member | undefined;
  memberTable: (PrivateTable<Member> & { takeFrom?(node: HolderNode): void }) | undefined;
  /** Most objects only ever have one root, and need no set. */
  #firstId: number | undefined;
  #otherIds: Set<number> | undefined;
  /** All links but `via`. */
  #otherLinks: Map<WeakRef<HolderNode>, Set<Place>> | undefined;
  /** By root id, the link through which the last search reached that root. */
  #hints: Map<number, [holder: WeakRef<HolderNode>, place: Place]> | undefined;
  #reference: WeakRef<HolderNode> | undefined;

  constructor(readonly real: object) {}

  /**
   * The ids of the roots from which this object may be reachable. They include all ids of its
   * holders.
   */
  rootIds(): number[] {
    const first = this.#firstId === undefined ? [] : [this.#firstId];
    return this.#otherIds ? [...first, ...this.#otherIds] : first;
  }

  get rootCount(): number {
    return (this.#firstId === undefined ? 0 : 1) + (this.#otherIds?.size ?? 0);
  }

  get soleRootId(): number | undefined {
    return this.#otherIds?.size ? undefined : this.#firstId;
  }

  addRootId(id: number): void {
    if (id === this.#firstId) return;
    this.memberTable?.takeFrom?.(this);
    if (!this.rootCount) {
      this.#firstId = id;
      return;
    }
    this.#otherIds ??= new Set();
    this.#otherIds.add(id);
  }

  isVia(holder: HolderNode, place: Place): boolean {
    return this.via?.holder === holder && this.via.place === place;
  }

  /** Makes this the latest link. */
  link(holder: HolderNode, place: Place): void {
    const { via } = this;
    this.unlink(holder, place);
    this.via = { holder, place };
    if (via && this.isHeld(via)) this.addLink(via.holder, via.place);
  }

  /** Adds a weak link, and leaves the latest link as it is. */
  addLink(holder: HolderNode, place: Place): void {
    if (this.isVia(holder, place)) return;
    const reference = holder.#weakRef();
    this.#otherLinks ??= new Map();
    this.#otherLinks.set(reference, (this.#otherLinks.get(reference) ?? new Set()).add(place));
  }

  unlink(holder: HolderNode, place: Place): void {
    if (this.isVia(holder, place)) this.via = undefined;
    const reference = holder.#reference;
    if (!reference) return;
    const places = this.#otherLinks?.get(reference);
    if (places?.delete(place) && !places.size) this.#otherLinks?.delete(reference);
  }

  setHint(id: number, { holder, place }: Link): void {
    this.#hints ??= new Map();
    this.#hints.set(id, [holder.#weakRef(), place]);
  }

  dropId(id: number): void {
    if (id === this.#firstId) this.#firstId = undefined;
    this.#otherIds?.delete(id);
    this.#hints?.delete(id);
  }

  hintIds(): Iterable<number> {
    return this.#hints?.keys() ?? [];
  }

  /** The link through which the last search reached this root, if that link is still valid. */
  getHint(id: number): Link | undefined {
    const [reference, place] = this.#hints?.get(id) ?? [];
    const holder = reference?.deref();
    return holder && this.isHeld({ holder, place }) ? { holder, place } : undefined;
  }

  #weakRef(): WeakRef<HolderNode> {
    this.#reference ??= new WeakRef(this);
    return this.#reference;
  }

  isHeld({ holder, place }: Link): boolean {
    return holds(holder.real, place, this.real);
  }

  /** Yields a valid link for each holder, the latest first. Drops stale links on the way. */
  *links(): Iterable<Link> {
    if (this.via && this.isHeld(this.via)) yield this.via;
    else this.via = undefined;
    for (const [reference, places] of this.#otherLinks ?? []) {
      const holder = reference.deref();
      if (!holder) {
        this.#otherLinks?.delete(reference);
        continue;
      }
      for (const place of places) {
        const link = { holder, place };
        if (this.isHeld(link)) {
          yield link;
          break;
        }
        this.unlink(holder, place);
      }
    }
  }
}
