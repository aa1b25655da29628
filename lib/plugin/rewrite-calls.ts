// Gives a call its source line: `Route('/x')` becomes `Route('/x', ...at(Route, 11))`. The `at`
// helper tells the runtime the line after the other arguments have been evaluated, and adds no
// argument. So the call behaves as before, even if the callee is not an attribute.

import type { CallExpression, Node } from 'oxc-parser';
import type { Edits } from './edits.js';
import { cannotRebind } from './messages.js';
import { type Origins, rootName } from './origins.js';
import { isShadowed } from './scopes.js';

const ATTACH_FUNCTIONS = /^(attach|attachMembers|mark)$/;
const CAPITALISED = /(^|\.)\p{Lu}[^.]*$/u;
/** The nodes that may lie between a call of `attach` or the like and a use in its arguments. */
const CONTAINERS = /^(ArrayExpression|ObjectExpression|Property|ConditionalExpression)$/;

/** The callee as text, if it is a name like `a` or `a.b.c`, which can be read a second time. */
function dottedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed || node.optional) return undefined;
  const object = dottedName(node.object);
  return object && node.property.type === 'Identifier'
    ? `${object}.${node.property.name}`
    : undefined;
}

/**
 * Whether the callee may be `attach`, `attachMembers`, `mark` or `params`. `params` is a common
 * word, so an alias of it counts only if it certainly comes from this package.
 */
function isAttachCall({ callee }: CallExpression, origins: Origins): boolean {
  const names = origins.namesOf(callee);
  const isParams = names[0] === 'params' || origins.exportName(callee) === 'params';
  return (
    (isParams || names.some((name) => ATTACH_FUNCTIONS.test(name))) &&
    origins.mayBeOurs(rootName(callee))
  );
}

/** The likely uses in `put(value, Tag())`, where another file may have renamed `attach` or `mark`. */
function usesPassedTo(call: CallExpression, origins: Origins): Node[] {
  const isLikelyUse = (node: Node): boolean =>
    node.type === 'CallExpression' &&
    CAPITALISED.test(dottedName(node.callee) ?? '') &&
    origins.mayBeOurs(rootName(node));
  return origins.mayBeOurs(rootName(call)) ? call.arguments.slice(1).filter(isLikelyUse) : [];
}

function mayMakeUse(call: CallExpression, ancestors: Node[], origins: Origins): boolean {
  const parent = ancestors.findLast(({ type }) => type !== 'ParenthesizedExpression');
  if (parent?.type === 'Decorator') return true;
  // `attach` and the like need their own line only for error messages. That is not worth changing a
  // call that may be another library's, so the callee has to be certain.
  if (isAttachCall(call, origins) && origins.exportName(call.callee)) return true;
  const isApplied = parent?.type === 'CallExpression' && parent.callee === call;
  const isNamedLikeAttribute = origins
    .namesOf(call.callee)
    .some((name) => name === 'attrs' || CAPITALISED.test(name));
  if (isNamedLikeAttribute && (isApplied || origins.importsPackageOrDependent)) return true;
  const outerCall = ancestors.findLast(({ type }) => !CONTAINERS.test(type));
  if (outerCall?.type !== 'CallExpression') return false;
  return isAttachCall(outerCall, origins) || usesPassedTo(outerCall, origins).includes(call);
}

function declaresFunction(block: Node | undefined, name: string): boolean {
  const statements =
    block && 'body' in block && Array.isArray(block.body) ? (block.body as Node[]) : [];
  return statements.some((statement) => {
    const node = 'declaration' in statement ? statement.declaration : statement;
    return node?.type === 'FunctionDeclaration' && node.id?.name === name;
  });
}

/** For a call of `mark`, the `[name, setter]` argument that lets it replace the function. */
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
  const isNamed = origins.namesOf(callee).includes('mark');
  if (!isNamed && !usesPassedTo(call, origins).length) return undefined;
  const block = ancestors.findLast(({ type }) =>
    /^(Program|BlockStatement|StaticBlock|TSModuleBlock|ArrowFunctionExpression)$/.test(type),
  );
  if (first?.type === 'Identifier' && declaresFunction(block, first.name)) {
    const { name } = first;
    return `["${name}", ${edits.setterOf(name, block)}]`;
  }
  const isOfPackage = callee.type === 'MemberExpression' && origins.isPackage(callee.object);
  const isCertain = origins.exportName(callee) === 'mark' || (isNamed && isOfPackage);
  if (isCertain && !isShadowed(rootName(callee), ancestors))
    throw cannotRebind(edits.locationAt(call.start));
  return undefined;
}

/**
 * Code that reads the callee again. It runs none of the program's getters, and cannot throw on
 * `undefined`.
 */
function calleeLookup(name: string, ancestors: Node[], origins: Origins, edits: Edits): string {
  const [root, ...keys] = name.split('.') as [string, ...string[]];
  // A namespace's export is read by name, or a bundler would have to keep all the other exports.
  const isExport = keys.length && origins.isNamespace(root) && !isShadowed(root, ancestors);
  const start = isExport ? `${root}.${keys.shift()}` : root;
  if (!keys.length) return start;
  return `${edits.helper('peek')}(${start}, ${keys.map((key) => `"${key}"`).join(', ')})`;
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
  if (!rebinding && !mayMakeUse(call, ancestors, origins)) return;
  const callee = calleeLookup(name, ancestors, origins, edits);
  const args = [callee, edits.lineAt(call.start), ...(rebinding ? [rebinding] : [])];
  const announcement = `...${edits.helper('at')}(${args.join(', ')})`;
  const last = call.arguments.at(-1);
  edits.insert(last?.end ?? call.end - 1, last ? `, ${announcement}` : announcement);
}
