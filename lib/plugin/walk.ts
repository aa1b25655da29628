import type { Node } from 'oxc-parser';
import { peer } from './peers.js';

/**
 * Called for each node, with its ancestors, outermost first. If it returns a function, that
 * function is called after the node's children have been visited.
 */
type Visitor = (node: Node, ancestors: Node[]) => (() => void) | undefined;

/** The fields that hold types. They contain no calls, so the walk skips them. */
const TYPE_KEYS = ['typeAnnotation', 'typeParameters', 'typeArguments', 'returnType'];
const childKeys = new Map<string, string[]>();

function childKeysOf(type: string): string[] {
  let keys = childKeys.get(type);
  if (!keys) {
    keys = (peer('oxc-parser').visitorKeys[type] ?? []).filter((key) => !TYPE_KEYS.includes(key));
    childKeys.set(type, keys);
  }
  return keys;
}

export function walk(node: Node, visit: Visitor, ancestors: Node[] = []): void {
  const leave = visit(node, ancestors);
  ancestors.push(node);
  for (const key of childKeysOf(node.type)) {
    const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
    if (Array.isArray(child)) {
      for (const each of child) if (each) walk(each, visit, ancestors);
    } else if (child) walk(child, visit, ancestors);
  }
  ancestors.pop();
  leave?.();
}
