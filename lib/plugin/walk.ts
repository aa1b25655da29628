import type { Node } from 'oxc-parser';
import { peer } from './peers.js';

/** Is called for each node, with those around it. A function that it returns is called after the node's children. */
type Visitor = (node: Node, ancestors: Node[]) => (() => void) | undefined;

/** They have no calls in them. */
const TYPES = new Set(['typeAnnotation', 'typeParameters', 'typeArguments', 'returnType']);

export function walk(node: Node, visit: Visitor, ancestors: Node[] = []): void {
  const leave = visit(node, ancestors);
  ancestors.push(node);
  for (const key of peer('oxc-parser').visitorKeys[node.type] ?? []) {
    const child = TYPES.has(key)
      ? undefined
      : (Reflect.get(node, key) as Node | (Node | null)[] | null);
    if (!Array.isArray(child)) {
      if (child) walk(child, visit, ancestors);
      continue;
    }
    for (const each of child) {
      if (each) walk(each, visit, ancestors);
    }
  }
  ancestors.pop();
  leave?.();
}
