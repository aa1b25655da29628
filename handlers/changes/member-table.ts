import type { PrivateTable } from '../../lib/core/utils/private-table.js';
import type { HolderNode, Member } from './holder-node.js';

/**
 * The members of one family of proxies, by target. As far as possible, a member is kept in its
 * target's node: the collector scatters the values of a WeakMap over the heap, which makes a long
 * list slow to go through. A proxy keeps its whole wrapped value alive, so a node keeps one only
 * while it has a single root, which its links keep alive too.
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
    if (node?.rootCount === 1 && !node.memberTable) {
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
