// Finds the ways up from an object to the guarded values that hold it.

import { HolderNode, type Link } from './holder-node.js';
import { hasKey } from './places.js';

/** A guarded value. It is a node that holds just that value, which for a slot can change. */
export class Root<Guard> extends HolderNode {
  declare readonly real: { value: unknown };

  constructor(
    readonly id: number,
    readonly guard: Guard,
  ) {
    super({ value: undefined });
    this.addRootId(id);
  }
}

export interface Holding<Guard> {
  root: Root<Guard>;
  /** The keys from the guarded value down to the object. */
  path: unknown[];
}

/** A chain of latest links that is longer than this may be a cycle. */
const MAX_CHAIN_LENGTH = 32;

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
    if (hasKey(via.place)) path.push(via.place);
    node = via.holder;
  }
  return undefined;
}

/** The links from a node up to a root by which an earlier search came, if they still hold. */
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

/** Breadth first, so that no path meets an object twice. It also drops the ids of roots that it cannot reach. */
export function searchRoots<Guard>(start: HolderNode): Holding<Guard>[] {
  const missing = new Set(start.rootIds());
  const found: Holding<Guard>[] = [];
  /** For each node that has been reached, the node below it and that one's link to it. */
  const reached = new Map<HolderNode, { child: HolderNode; link: Link } | undefined>([
    [start, undefined],
  ]);

  /** `upwards` leads from a node that has been reached to a root. The whole way is remembered for next time. */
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
    found.push({ root, path: places.filter(hasKey) });
  }

  for (const node of reached.keys()) {
    // Remembered ways come first. If many children point back at their parent, they all hold it, and
    // each write to the parent would otherwise search through every one of them.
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
  return found.sort((a, b) => a.root.id - b.root.id);
}
