// `Watch` has one table of proxies, which lasts as long as the program. `Validate` has one for each
// value, and a proxy keeps that whole value alive. So here a node keeps a proxy only while the node is
// linked to a single validated value, since those links keep the value alive too.

import { unwrap } from 'attribute-handlers';
import type { PrivateTable } from '../../lib/core/utils/private-table.js';
import type { HolderNode, Member } from './holder-node.js';
import { MemberTable } from './member-table.js';
import { followLatestLinks, Root } from './paths.js';
import { childrenOf } from './places.js';

/**
 * A node keeps a proxy only if its holder does, so that `releaseIfDetached` can stop at one that has
 * none. The value itself and its children are exempt: an assigned value gets its proxy before its link.
 */
function mayKeepProxy({ rootCount, via }: HolderNode): boolean {
  const holder = via?.holder;
  const isValueOrChild = holder instanceof Root || holder?.via?.holder instanceof Root;
  return rootCount === 1 && (isValueOrChild || !!holder?.memberTable);
}

export class ValidatedTable extends MemberTable {
  override set(target: object, member: Member): void {
    const node = this.nodes.get(target);
    if (node && mayKeepProxy(node)) super.set(target, member);
    else this.setWeakly(target, member);
  }

  /** Moves a record from its node to the WeakMap. */
  takeFrom(node: HolderNode): void {
    this.setWeakly(node.real, node.member as Member);
    node.memberTable = undefined;
    node.member = undefined;
  }
}

/** Called when an object was taken out of a holder. If it has left the value, so have its descendants. */
export function releaseIfDetached(
  start: HolderNode,
  holder: HolderNode,
  nodes: PrivateTable<HolderNode>,
): void {
  const mayHaveProxies = start.memberTable || holder instanceof Root;
  if (!mayHaveProxies || followLatestLinks(start)) return;
  const detached = new Set([start]);
  for (const node of detached) {
    node.memberTable?.takeFrom?.(node);
    for (const [, part] of childrenOf(node.real, false)) {
      const child = nodes.get(unwrap(part));
      if (child?.memberTable && child.via?.holder === node) detached.add(child);
    }
  }
}
