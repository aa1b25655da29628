import { unwrap } from 'attribute-handlers';
import type { PrivateTable } from '../../lib/core/utils/private-table.js';
import type { HolderNode, Member } from './holder-node.js';
import { followLatestLinks } from './paths.js';
import { childrenOf } from './places.js';

/**
 * The records that `wrap` has of one family's proxies, by target. As far as possible, a record is
 * kept in its target's node: the collector scatters the values of a WeakMap over the heap, which makes
 * a long list slow to go through. A proxy keeps its whole wrapped value alive. So a node keeps one
 * only while it is linked to a single root, since those links keep that value alive too.
 */
export class MemberTable implements PrivateTable<Member> {
  #others: WeakMap<object, Member> | undefined;

  constructor(private readonly nodes: PrivateTable<HolderNode>) {}

  get(target: object): Member | undefined {
    const node = this.nodes.get(target);
    return node?.memberTable === this ? node.member : this.#others?.get(target);
  }

  set(target: object, member: Member): void {
    const node = this.nodes.get(target);
    if (node?.rootCount === 1 && !node.memberTable && followLatestLinks(node)) {
      node.memberTable = this;
      node.member = member;
    } else this.#setWeakly(target, member);
  }

  /** Takes a member back from a node that may no longer keep it. */
  takeFrom(node: HolderNode): void {
    this.#setWeakly(node.real, node.member as Member);
    node.memberTable = undefined;
    node.member = undefined;
  }

  #setWeakly(target: object, member: Member): void {
    this.#others ??= new WeakMap();
    this.#others.set(target, member);
  }
}

/** After an object was taken out of a holder: if it has left its root, so have its descendants. */
export function releaseIfDetached(start: HolderNode, nodes: PrivateTable<HolderNode>): void {
  if (followLatestLinks(start)) return;
  const detached = new Set([start]);
  for (const node of detached) {
    node.memberTable?.takeFrom(node);
    for (const [, part] of childrenOf(node.real, false)) {
      const child = nodes.get(unwrap(part));
      if (child?.via?.holder === node) detached.add(child);
    }
  }
}
