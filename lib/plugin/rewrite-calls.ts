// `Route('/x')` becomes `Route('/x', ...at(Route, 11))`. The helper announces the line after the other
// arguments have been evaluated, and adds none. So the call stays what it was, whoever's it is.

import type { CallExpression, Node } from 'oxc-parser';
import type { Edits } from './edits.js';
import { cannotRebind } from './messages.js';
import { type Origins, rootName } from './origins.js';

const TAKE_USES = /^(attach|attachMembers|mark|params)$/;
/** What may stand between such a function and a use in its arguments. */
const CONTAINERS = /^(ArrayExpression|ObjectExpression|Property|ConditionalExpression)$/;

/** The callee as text, if it is a name or a chain of them, and so can be written a second time. */
function dottedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed || node.optional) return undefined;
  const object = dottedName(node.object);
  return object && node.property.type === 'Identifier'
    ? `${object}.${node.property.name}`
    : undefined;
}

function mayMakeUse(
  call: CallExpression,
  name: string,
  ancestors: Node[],
  origins: Origins,
): boolean {
  const parent = ancestors.findLast(({ type }) => type !== 'ParenthesizedExpression');
  if (parent?.type === 'Decorator') return true;
  const isCapitalised = /(^|\.)\p{Lu}[^.]*$/u.test(name);
  const isApplied = parent?.type === 'CallExpression' && parent.callee === call;
  if (isCapitalised && (isApplied || origins.isDirect)) return true;
  const exported = origins.exportName(call.callee) ?? '';
  if (exported === 'attrs' || TAKE_USES.test(exported) || /^\p{Lu}/u.test(exported)) return true;
  const taker = ancestors.findLast(({ type }) => !CONTAINERS.test(type));
  return taker?.type === 'CallExpression' && TAKE_USES.test(origins.exportName(taker.callee) ?? '');
}

function declaresFunction(block: Node | undefined, name: string): boolean {
  const statements =
    block && 'body' in block && Array.isArray(block.body) ? (block.body as Node[]) : [];
  return statements.some((statement) => {
    const node = 'declaration' in statement ? statement.declaration : statement;
    return node?.type === 'FunctionDeclaration' && node.id?.name === name;
  });
}

/** For a call of `mark`, the argument that lets it give the function's name another value. */
function rebindingFor(
  call: CallExpression,
  ancestors: Node[],
  origins: Origins,
  edits: Edits,
): string | undefined {
  const {
    callee,
    arguments: [first],
  } = call;
  const isMethod = callee.type === 'MemberExpression' && rootName(callee.property) === 'mark';
  const isCertain =
    origins.exportName(callee) === 'mark' || (isMethod && origins.isPackage(callee.object));
  if (!isCertain && !isMethod && dottedName(callee) !== 'mark') return undefined;
  const block = ancestors.findLast(({ type }) =>
    /^(Program|BlockStatement|StaticBlock|TSModuleBlock|ArrowFunctionExpression)$/.test(type),
  );
  if (first?.type === 'Identifier' && declaresFunction(block, first.name)) {
    const { name } = first;
    return `["${name}", ${edits.setterOf(name, block)}]`;
  }
  if (isCertain) throw cannotRebind(edits.placeOf(call.start));
  return undefined;
}

export function rewriteCall(
  call: CallExpression,
  ancestors: Node[],
  origins: Origins,
  edits: Edits,
): void {
  const name = dottedName(call.callee);
  if (!name) return;
  const rebinding = rebindingFor(call, ancestors, origins, edits);
  if (!rebinding && !mayMakeUse(call, name, ancestors, origins)) return;
  const args = [name, edits.lineAt(call.start), ...(rebinding ? [rebinding] : [])];
  const announcement = `...${edits.helper('at')}(${args.join(', ')})`;
  const last = call.arguments.at(-1);
  edits.insert(last?.end ?? call.end - 1, last ? `, ${announcement}` : announcement);
}
