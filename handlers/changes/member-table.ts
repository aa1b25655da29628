import type { PrivateTable } from '../../lib/core/utils/private-table.js';
import type { HolderNode, Member } from './holder-node.js';

/**
 * The table in which `wrap` finds an object's proxy. As far as possible, it keeps each record in the
 * object's node: the collector scatters the values of a WeakMap over the heap, which makes a long
 * list slow to go through.
 */
export class MemberTable implements PrivateTable<Member> {
  protected others: WeakMap<object, Member> | undefined;

  constructor(protected readonly nodes: PrivateTable<HolderNode>) {}

  get(target: object): Member | undefined {
    const node = this.nodes.get(target);
    return node?.memberTable === this ? node.member : this.others?.get(target);
  }

  set(target: object, member: Member): void {
    const node = this.nodes.get(target);
    if (node && !node.memberTable) {
      node.memberTable = this;
      node.member = member;
    } else this.setWeakly(target, member);
  }

  protected setWeakly(target: object, member: Member): void {
    this.others ??= new WeakMap();
    this.others.set(target, member);
  }
}
