// Does for a class what `@Package('SourceName')` does.
//
// Compilers treat a class differently once it has a class decorator: they record its constructor's
// parameter types, refuse some of its statics, and rename it. So a class that has none gets a call.

import type { Class, Node, TSModuleDeclaration } from 'oxc-parser';
import type { Edits } from './edits.js';
import { type SelfReference, userOf } from './find-self-references.js';
import { ANONYMOUS } from './helpers.js';
import type { Origins } from './origins.js';
import { hasStaticCode } from './rewrite-self-references.js';
import { isHeldAs, keyName, scopesThatHide } from './scopes.js';
import { walk } from './walk.js';

export interface DecoratedClass {
  node: Class;
  /** The nodes around it, the nearest first. */
  around: Node[];
}

const HOOK = /^On(Check|Init|End)$/;
const KEEPS_NAME = /^(ParenthesizedExpression|TS\w+Expression|TSTypeAssertion)$/;
const DEFAULT_EXPORT = /\/\/.*|\/\*[\s\S]*?\*\/|(export|default)/g;

/** What an anonymous class is given to, and so gets its name from. */
function namerOf({ node, around }: DecoratedClass): Node | undefined {
  if (node.id) return undefined;
  const depth = around.findIndex(({ type }) => !KEEPS_NAME.test(type));
  const value = around[depth - 1] ?? node;
  const isGiven = isHeldAs(around[depth], value, 'init', 'right', 'value', 'declaration');
  return isGiven ? around[depth] : undefined;
}

/** The name that the language gives a class, if the source tells. */
function sourceName(decorated: DecoratedClass): string | undefined {
  const namer = namerOf(decorated);
  if (!namer) return decorated.node.id?.name;
  if (namer.type === 'ExportDefaultDeclaration') return 'default';
  if (namer.type === 'VariableDeclarator') return keyName(namer.id);
  if (namer.type === 'AssignmentExpression' || namer.type === 'AssignmentPattern')
    return keyName(namer.left);
  if (!('key' in namer) || Reflect.get(namer, 'computed')) return undefined;
  return namer.key.type === 'Literal' ? String(namer.key.value) : keyName(namer.key);
}

/** For a class that a namespace exports, that namespace's name. */
function namespaceOf({ around: [parent, block, namespace] }: DecoratedClass): string | undefined {
  const isExported = parent?.type === 'ExportNamedDeclaration' && block?.type === 'TSModuleBlock';
  return isExported ? innermostName(namespace as TSModuleDeclaration) : undefined;
}

function innermostName({ id }: TSModuleDeclaration): string | undefined {
  return keyName(id.type === 'TSQualifiedName' ? id.right : id);
}

/** Whether the class's namespace, in any of its blocks, has a member of the namespace's own name. */
function isNamespaceHidden(decorated: DecoratedClass): boolean {
  const name = namespaceOf(decorated);
  if (!name) return false;
  const program = decorated.around.at(-1) as Node;
  const scopes = scopesThatHide(name, program);
  let isHidden = false;
  walk(program, (node) => {
    if (node.type === 'TSModuleDeclaration' && node.body && scopes.has(node.body))
      isHidden ||= innermostName(node as TSModuleDeclaration) === name;
    return undefined;
  });
  return isHidden;
}

function hasInstanceHook({ body }: Class, origins: Origins): boolean {
  return body.body
    .flatMap((each) => (each.type === 'MethodDefinition' && !each.static ? each.decorators : []))
    .some(
      ({ expression }) =>
        expression.type === 'CallExpression' &&
        HOOK.test(origins.exportName(expression.callee) ?? ''),
    );
}

/** Whether a static initializer passes the class on, as in `static { register(this); }`. */
function isHandedOut({ node, owner, around, member }: SelfReference): boolean {
  const [user, operand] = userOf(node, around);
  const inside = around.slice(0, around.indexOf(owner.body));
  const isInitializer =
    !inside.some(({ type }) => type.includes('Function')) &&
    inside.some((each) => each.type === 'StaticBlock' || Reflect.get(each, 'static'));
  const isInPublicField =
    user.type === 'PropertyDefinition' && user.key.type === 'Identifier' && !user.computed;
  return isInitializer && !member && !isInPublicField && !isHeldAs(user, operand, 'callee');
}

/** Whether the class has a class decorator anyway, or a call would come out wrong. */
function takesDecorator(
  decorated: DecoratedClass,
  references: SelfReference[],
  origins: Origins,
): boolean {
  const { node } = decorated;
  if (node.decorators.length) return true;
  const hasComputedName = Reflect.get(namerOf(decorated) ?? {}, 'computed');
  // It is certain to be replaced, and a call would be too late for its initializer.
  const needsReplacementEarly =
    references.some((each) => each.owner === node && isHandedOut(each)) &&
    hasInstanceHook(node, origins);
  return hasComputedName || isNamespaceHidden(decorated) || needsReplacementEarly;
}

/** The code of a function that can be called as a class decorator of either dialect. */
function namingOf(decorated: DecoratedClass, edits: Edits): string {
  const { node } = decorated;
  const name = sourceName(decorated);
  // A written one may bring hooks, which the class's text lists have to wait for.
  const hasPackage = node.decorators.some((each) =>
    /^@([\w$]+\.)?Package\(/.test(edits.textOf(each)),
  );
  const args = [hasPackage ? 0 : edits.lineAt(node.start), ...(name ? [JSON.stringify(name)] : [])];
  const naming = `${edits.helper('name')}(${args.join(', ')})`;
  return hasStaticCode(node) ? `${edits.helper('withEarly')}(${node.start}, ${naming})` : naming;
}

function decorateBelowOthers({ node, around }: DecoratedClass, naming: string, edits: Edits): void {
  const [parent] = around as [Node];
  const isExported = node.type === 'ClassDeclaration' && parent.type.startsWith('Export');
  edits.insert(node.decorators.at(-1)?.end ?? (isExported ? parent : node).start, ` @${naming} `);
}

function callAround(decorated: DecoratedClass, naming: string, edits: Edits): void {
  const key = decorated.node.id ? undefined : JSON.stringify(sourceName(decorated));
  // As a bare argument it would lose its name.
  const [before, after] = key ? [`{ ${key}: `, ` }[${key}]`] : ['', ''];
  edits.surround(decorated.node, `(${edits.helper('apply')}(${before}`, `${after}, ${naming}))`);
}

/** tsc's CommonJS does not follow an assignment to a default export, so the export moves behind the call. */
function removeDefaultExport(exported: Node, node: Class, edits: Edits): void {
  const keywords = edits.textOf({ start: exported.start, end: node.start });
  for (const { 1: keyword, index } of keywords.matchAll(DEFAULT_EXPORT)) {
    if (keyword) edits.remove(exported.start + index, keyword.length);
  }
}

function nameAnonymous(node: Class, edits: Edits): void {
  const [keywords] = /^[\s\S]*?\bclass/.exec(edits.textOf(node)) as RegExpExecArray;
  edits.insert(node.start + keywords.length, ` ${ANONYMOUS} `);
  edits.insert(node.body.start + 1, ` static { ${edits.helper('asDefault')}(this); } `);
}

function callAfter(decorated: DecoratedClass, naming: string, edits: Edits): void {
  const { node } = decorated;
  const [parent] = decorated.around as [Node];
  const name = node.id?.name ?? ANONYMOUS;
  const block = decorated.around.find(({ type }) => !type.startsWith('Export'));
  let code = ` ${edits.helper('apply')}(${name}, ${naming}, ${edits.setterOf(name, block)});`;
  const namespace = namespaceOf(decorated);
  if (namespace) code += ` (${namespace} as any).${name} = ${name};`;
  if (!node.id) nameAnonymous(node, edits);
  if (parent.type === 'ExportDefaultDeclaration') {
    removeDefaultExport(parent, node, edits);
    code += ` export default ${name};`;
  }
  edits.append(node, code);
}

export function rewriteClass(
  decorated: DecoratedClass,
  references: SelfReference[],
  origins: Origins,
  edits: Edits,
): void {
  const naming = namingOf(decorated, edits);
  if (takesDecorator(decorated, references, origins)) decorateBelowOthers(decorated, naming, edits);
  else if (decorated.node.type === 'ClassExpression') callAround(decorated, naming, edits);
  else callAfter(decorated, naming, edits);
}
