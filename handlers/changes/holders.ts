// changes/ detects, reports and undoes changes for `Watch`, `Validate` and `ReadOnly`. From the
// core it uses only the public API and lib/core/utils. A "real" object is one with all proxies
// unwrapped, and a "root" is a value that `Watch` or `Validate` was put on.

import { unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { createPrivateTable } from '../../lib/core/utils/private-table.js';
import { isMap, isSet } from './built-ins.js';
import { type GuardedAccessor, isListedAccessor, listAccessor } from './guarded-accessors.js';
import { HolderNode } from './holder-node.js';
import { followLatestLinks, type Holding, leadsThrough, Root, searchRoots } from './paths.js';
import { childrenOf, isGuardable, membershipOf, type Place, placeWithoutKey } from './places.js';
import { shared } from './shared.js';

/** Those of `Watch` and `Validate`, in every loaded copy, from when they have their first root. */
export const allHolders = /* @__PURE__ */ shared('holders', () => new Set<Holders<unknown>>());

/** Shared, so that a root's id also tells it from the roots of another loaded copy. */
const rootIds = /* @__PURE__ */ shared('root ids', () => ({ last: 0 }));

/** Links the object that a guarded accessor holds now to the accessor's owner. */
export function linkToOwner(accessor: GuardedAccessor | undefined): void {
  if (!accessor || !isNonFunctionObject(accessor.held.value)) return;
  listAccessor(accessor);
  for (const each of allHolders) {
    if (each.entersAccessors) each.restored(accessor.owner, accessor, accessor.held.value);
  }
}

/** After an undo. Any holder may have had a link to the object, and dropped it meanwhile. */
export function relinkToOwner(accessor: GuardedAccessor | undefined): void {
  if (!isListedAccessor(accessor)) return;
  for (const each of allHolders) each.restored(accessor.owner, accessor, accessor.held.value);
}

/**
 * Tracks which roots currently hold an object, and by which path. Each root has a `Guard`: its
 * watcher or validator.
 */
export class Holders<Guard> {
  readonly nodes = createPrivateTable<HolderNode>();
  readonly #pinnedRoots = new WeakMap<object, Root<Guard>[]>();
  #hasRoots = false;

  /** With `entersAccessors`, what a guarded accessor holds is linked before anybody reads it. */
  constructor(
    readonly entersAccessors: boolean,
    private readonly isEqual?: (a: Guard, b: Guard) => boolean,
    private readonly onUnlink?: (node: HolderNode, holder: HolderNode) => void,
  ) {}

  /** Adds a root that the caller must keep alive. */
  addRoot(guard: Guard, value: unknown, order = 0): Root<Guard> {
    if (!this.#hasRoots) allHolders.add(this as Holders<unknown>);
    this.#hasRoots = true;
    const root = new Root(++rootIds.last, guard, order);
    this.setRoot(root, value);
    return root;
  }

  /** Adds a root that lasts as long as its value. */
  pinRoot(guard: Guard, value: object, order = 0): void {
    const real = unwrap(value);
    const pinned = this.#pinnedRoots.get(real) ?? [];
    // Applying the same schema to the same object repeatedly must not add a root each time.
    if (pinned.some((root) => this.isEqual?.(root.guard, guard))) return;
    this.#pinnedRoots.set(real, [...pinned, this.addRoot(guard, real, order)]);
  }

  setRoot(root: Root<Guard>, value: unknown): void {
    const previous = root.real.value;
    root.real.value = unwrap(value);
    if (previous !== root.real.value && isNonFunctionObject(previous))
      this.#unlink(root, 'value', previous);
    if (isNonFunctionObject(value)) this.#link(root, 'value', value);
  }

  /** Updates the links after `value` has replaced `previous` at a place in a real object. */
  replace(real: object, place: Place, previous: unknown, value: unknown): void {
    if (isNonFunctionObject(previous)) this.#unlink(this.#nodeOf(real), place, previous);
    if (isGuardable(value)) this.#link(this.#nodeOf(real), place, value);
  }

  /** Links a value that was put at a place in a real object, if the object is tracked. */
  restored(real: object, place: Place, value: unknown): void {
    if (this.nodes.get(real)) this.replace(real, place, undefined, value);
  }

  /** Links a real object's direct children, after a change that no trap has seen. */
  relink(real: object): void {
    if (!this.nodes.get(real)) return;
    for (const [place, part] of childrenOf(real, this.entersAccessors)) {
      this.#link(this.#nodeOf(real), place, part);
    }
  }

  /**
   * The `nested` trap, called when `value` is read out of `parent`. Links an object that was stored
   * without a trap seeing it. An object in two places is then reported under the place read last.
   */
  nested(value: object, parent: object, key: unknown): void {
    const holder = this.#nodeOf(parent);
    if (key !== undefined) this.#link(holder, key, value);
    else if (!this.#nodeOf(value).rootCount) {
      this.#link(holder, placeWithoutKey(holder.real, value), value);
    }
  }

  /**
   * Updates the links after a built-in mutator ran on a real Map or Set. `previous` is the Map's
   * old value for `key`.
   */
  afterMutate(real: object, key: unknown, previous: unknown): void {
    const isKeyed = isMap(real);
    if (!isKeyed && !isSet(real)) return;
    if (isKeyed) this.replace(real, key, previous, Map.prototype.get.call(real, key));
    if (isNonFunctionObject(key))
      this.replace(real, membershipOf(key), key, real.has(key) ? key : undefined);
  }

  /** The roots that currently hold a real object, the oldest first, each with one path. */
  holdingsOf(real: object): Holding<Guard>[] {
    const node = this.nodes.get(real);
    if (!node?.rootCount) return [];
    const only = node.rootCount === 1 && followLatestLinks<Guard>(node);
    return only ? [only] : searchRoots<Guard>(node);
  }

  /** The real objects that hold a real object directly. For a root, that is its `real`. */
  holdersOf(real: object): object[] {
    return Array.from(this.nodes.get(real)?.links() ?? [], ({ holder }) => holder.real);
  }

  /** The id of the only root that may hold a real object. Much faster than `holdingsOf`. */
  soleRootId(real: object): number | undefined {
    return this.nodes.get(real)?.soleRootId;
  }

  /** The real object that a `set` trap is to change. `undefined` if the receiver only inherits from it. */
  assignedObject(target: object, receiver: unknown): object | undefined {
    // The usual case, which needs no look-up in the large table behind `unwrap`.
    const member = this.nodes.get(target)?.member;
    if (member && member.proxy === receiver) return target;
    const real = unwrap(target);
    return unwrap(receiver) === real ? real : undefined;
  }

  #nodeOf(object: object): HolderNode {
    // Most objects come unwrapped and have a node, so try that before the cost of `unwrap`.
    const known = this.nodes.get(object);
    if (known) return known;
    const real = unwrap(object);
    let node = this.nodes.get(real);
    if (!node) {
      node = new HolderNode(real);
      this.nodes.set(real, node);
    }
    return node;
  }

  #link(holder: HolderNode, place: Place, value: object): void {
    const node = this.#nodeOf(value);
    if (node.isVia(holder, place) && node.rootCount >= holder.rootCount) return;
    if (leadsThrough(holder, node)) node.addLink(holder, place);
    else node.link(holder, place);
    if (this.#inheritRootIds(holder, node)) this.#propagateRootIds(node);
  }

  #unlink(holder: HolderNode, place: Place, value: object): void {
    const node = this.#nodeOf(value);
    node.unlink(holder, place);
    this.onUnlink?.(node, holder);
  }

  /** Copies a node's root ids to all its descendants, and links the descendants on the way. */
  #propagateRootIds(node: HolderNode): void {
    // A queue, not recursion: the data may be nested deeper than the call stack allows.
    const queue = [node];
    for (const parent of queue) {
      if (!isGuardable(parent.real)) continue;
      for (const [key, part] of childrenOf(parent.real, this.entersAccessors)) {
        const child = this.#nodeOf(part);
        if (child.via) child.addLink(parent, key);
        else child.link(parent, key);
        if (this.#inheritRootIds(parent, child)) queue.push(child);
      }
    }
    for (const each of queue) this.#pruneRootIds(each);
  }

  /** Copies the holder's root ids to the node. Returns whether any was new. */
  #inheritRootIds(holder: HolderNode, node: HolderNode): boolean {
    const before = node.rootCount;
    for (const id of holder.rootIds()) node.addRootId(id);
    return node.rootCount > before;
  }

  /**
   * A long-lived object would collect the id of every root that ever held it. `searchRoots` drops
   * the stale ids.
   */
  #pruneRootIds(node: HolderNode): void {
    if (node.rootCount <= node.idLimit) return;
    searchRoots<Guard>(node);
    node.idLimit = 2 * node.rootCount + 8;
  }
}
