// Finds the paths from an object up to the roots (watched or validated values) that hold it.

import { HolderNode, type Link } from './holder-node.js';
import { hasKey, keyOf } from './places.js';

/**
 * The top node of a watched or validated value. It holds only that value, which changes when an
 * accessor or box is assigned.
 */
export class Root<Guard> extends HolderNode {
  declare readonly real: { value: unknown };

  constructor(
    readonly id: number,
    readonly guard: Guard,
    /** Sorts the roots before their ids do: a lazy slot gets its root late, but keeps its turn. */
    readonly order: number,
  ) {
    super({ value: undefined });
    this.addRootId(id);
  }
}

/** A root that holds some object, and where. */
export interface Holding<Guard> {
  root: Root<Guard>;
  /** The keys from the root's value down to the object. */
  path: unknown[];
}

/** A chain of latest links that is longer than this may be a cycle. */
export const MAX_CHAIN_LENGTH = 32;

/** Whether the latest links lead from `start` through `node`, so that a link back would close a cycle. */
export function leadsThrough(start: HolderNode, node: HolderNode): boolean {
  let each: HolderNode | undefined = start;
  for (let step = 0; each && each !== node && step < MAX_CHAIN_LENGTH; step++) {
    each = each.via?.holder;
  }
  return each === node;
}

/** Follows each node's latest link upwards. That nearly always finds the root, far sooner than a search. */
export function followLatestLinks<Guard>(start: HolderNode): Holding<Guard> | undefined {
  const path: unknown[] = [];
  let node = start;
  for (let step = 0; step < MAX_CHAIN_LENGTH; step++) {
    const { via } = node;
    if (via?.holder instanceof Root) {
      const isStillHeld = via.holder.real.value === node.real;
      return isStillHeld ? { root: via.holder, path: path.reverse() } : undefined;
    }
    if (!via || !node.isHeld(via)) return undefined;
    if (hasKey(via.place)) path.push(keyOf(via.place));
    node = via.holder;
  }
  return undefined;
}

/** The links by which an earlier search went from `start` up to this root, if all are still valid. */
function hintedRoute(start: HolderNode, id: number): Link[] | undefined {
  const links = new Map<HolderNode, Link>();
  for (let node = start; !(node instanceof Root); ) {
    const link = node.getHint(id);
    if (!link || links.has(node)) return undefined;
    links.set(node, link);
    node = link.holder;
  }
  return [...links.values()];
}

/**
 * Finds all roots that hold `start`, and drops the ids of roots that it cannot reach. The search is
 * breadth first, so that no path visits an object twice.
 */
export function searchRoots<Guard>(start: HolderNode): Holding<Guard>[] {
  const missing = new Set(start.rootIds());
  const found: Holding<Guard>[] = [];
  /** For each visited node, the child from which the search came, and the child's link to the node. */
  const reached = new Map<HolderNode, { child: HolderNode; link: Link } | undefined>([
    [start, undefined],
  ]);

  /**
   * Adds the root that `upwards` leads to from a visited node. The route is saved as hints for the
   * next search.
   */
  function addHolding(node: HolderNode, upwards: Link[] | undefined): void {
    const root = upwards?.at(-1)?.holder as Root<Guard> | undefined;
    if (!upwards || !root || !missing.delete(root.id)) return;
    node.setHint(root.id, upwards[0] as Link);
    const places = upwards
      .slice(0, -1)
      .map(({ place }) => place)
      .reverse();
    for (let step = reached.get(node); step; step = reached.get(step.child)) {
      step.child.setHint(root.id, step.link);
      places.push(step.link.place);
    }
    found.push({ root, path: places.filter(hasKey).map(keyOf) });
  }

  for (const node of reached.keys()) {
    // Tries the hints first. Children that point back at their parent all count as its holders, so
    // each write to the parent would otherwise search through every child.
    for (const id of node.hintIds()) {
      if (missing.has(id)) addHolding(node, hintedRoute(node, id));
    }
    if (!missing.size) break;
    for (const link of node.links()) {
      if (link.holder instanceof Root) addHolding(node, [link]);
      else if (!reached.has(link.holder)) reached.set(link.holder, { child: node, link });
      if (!missing.size) break;
    }
    if (!missing.size) break;
  }
  for (const id of missing) {
    for (const node of reached.keys()) node.dropId(id);
  }
  return found.sort((a, b) => a.root.order - b.root.order || a.root.id - b.root.id);
}
