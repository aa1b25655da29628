import type { Class, Node } from 'oxc-parser';
import type { Edits } from './edits.js';
import { rootName } from './origins.js';
import { hasStaticCode } from './rewrite-self-references.js';

function sourceName(node: Class, parent: Node | undefined): string | undefined {
  if (node.id) return node.id.name;
  if (parent?.type === 'ExportDefaultDeclaration') return 'default';
  if (parent?.type === 'VariableDeclarator') return rootName(parent.id);
  if (parent?.type === 'AssignmentExpression' && parent.left.type === 'Identifier')
    return parent.left.name;
  const isProperty = parent?.type === 'Property' || parent?.type === 'PropertyDefinition';
  return isProperty && !parent.computed ? rootName(parent.key) : undefined;
}

/** Adds a decorator that does what `@Package('SourceName')` does, below any other. */
export function rewriteClass(node: Class, parent: Node | undefined, edits: Edits): void {
  const name = sourceName(node, parent);
  // A written one may bring hooks, which the class's text lists have to wait for.
  const hasPackage = node.decorators.some((each) =>
    /^@([\w$]+\.)?Package\(/.test(edits.textOf(each)),
  );
  const args = [hasPackage ? 0 : edits.lineAt(node.start), ...(name ? [JSON.stringify(name)] : [])];
  const isExported = node.type === 'ClassDeclaration' && parent?.type.startsWith('Export');
  const position = node.decorators.at(-1)?.end ?? (isExported && parent ? parent : node).start;
  let decorator = `${edits.helper('name')}(${args.join(', ')})`;
  if (hasStaticCode(node)) decorator = `${edits.helper('withEarly')}(${node.start}, ${decorator})`;
  edits.insert(position, ` @${decorator} `);
}
