// Gives a decorated class its source name, as `@Package('SourceName')` would.
//
// Compilers treat a class differently once it has a class decorator: they record its constructor's
// parameter types, refuse some of its statics, and rename it. So where possible, a class without a
// class decorator is named by a call instead.

import type { Class, ClassElement, Node, TSModuleDeclaration } from 'oxc-parser';
import type { Edits } from './edits.js';
import { parentAndOperand, type SelfReference } from './find-self-references.js';
import { ANONYMOUS_CLASS } from './helpers.js';
import { passedOnEarly } from './messages.js';
import { type Origins, rootName } from './origins.js';
import { hasStaticCode } from './rewrite-self-references.js';
import { isChildAt, keyName, scopesThatShadow } from './scopes.js';
import { walk } from './walk.js';

export interface DecoratedClass {
  node: Class;
  /** The nodes that enclose the class, innermost first. */
  enclosing: Node[];
}

const HOOK = /^On(Check|Init|End)$/;
const KEEPS_NAME = /^(ParenthesizedExpression|TS\w+Expression|TSTypeAssertion)$/;
const DEFAULT_EXPORT = /\/\/.*|\/\*[\s\S]*?\*\/|(export|default)/g;

/** The variable, assignment, property or export from which an anonymous class gets its name. */
function namingParentOf({ node, enclosing }: DecoratedClass): Node | undefined {
  if (node.id) return undefined;
  const depth = enclosing.findIndex(({ type }) => !KEEPS_NAME.test(type));
  const value = enclosing[depth - 1] ?? node;
  const isGiven = isChildAt(enclosing[depth], value, 'init', 'right', 'value', 'declaration');
  return isGiven ? enclosing[depth] : undefined;
}

/** The name that JavaScript gives a class, if the source shows it. */
function sourceName(decorated: DecoratedClass): string | undefined {
  const namingParent = namingParentOf(decorated);
  if (!namingParent) return decorated.node.id?.name;
  if (namingParent.type === 'ExportDefaultDeclaration') return 'default';
  if (namingParent.type === 'VariableDeclarator') return keyName(namingParent.id);
  if (namingParent.type === 'AssignmentExpression' || namingParent.type === 'AssignmentPattern')
    return keyName(namingParent.left);
  if (!('key' in namingParent) || Reflect.get(namingParent, 'computed')) return undefined;
  return namingParent.key.type === 'Literal'
    ? String(namingParent.key.value)
    : keyName(namingParent.key);
}

/** For a class that a namespace exports, that namespace's name. */
function namespaceOf({
  enclosing: [parent, block, namespace],
}: DecoratedClass): string | undefined {
  const isExported = parent?.type === 'ExportNamedDeclaration' && block?.type === 'TSModuleBlock';
  return isExported ? innermostName(namespace as TSModuleDeclaration) : undefined;
}

function innermostName({ id }: TSModuleDeclaration): string | undefined {
  return keyName(id.type === 'TSQualifiedName' ? id.right : id);
}

/**
 * Whether a member of the class's namespace, in any of its blocks, shadows the namespace's name.
 */
function isNamespaceShadowed(decorated: DecoratedClass): boolean {
  const name = namespaceOf(decorated);
  if (!name) return false;
  const program = decorated.enclosing.at(-1) as Node;
  const scopes = scopesThatShadow(name, program);
  let isShadowed = false;
  walk(program, (node) => {
    if (node.type === 'TSModuleDeclaration' && node.body && scopes.has(node.body))
      isShadowed ||= innermostName(node as TSModuleDeclaration) === name;
    return undefined;
  });
  return isShadowed;
}

/** Whether tsc refuses this member in a class that has a legacy class decorator. */
function forbidsClassDecorator(member: ClassElement): boolean {
  if (!('key' in member) || !member.static) return false;
  if (member.key.type === 'PrivateIdentifier') return true;
  if (member.value?.type === 'FunctionExpression') return false;
  let usesThis = false;
  walk(member, ({ type }) => {
    usesThis ||= type === 'ThisExpression' || type === 'Super';
    return undefined;
  });
  return usesThis;
}

function hasInstanceHook({ body }: Class, origins: Origins): boolean {
  // A hook from a barrel file is only a guess from its name. The guess must not break the build.
  const mayGuess = !body.body.some(forbidsClassDecorator);
  function isHook(callee: Node): boolean {
    if (HOOK.test(origins.exportName(callee) ?? '')) return true;
    const hasHookName = origins.namesOf(callee).some((name) => HOOK.test(name));
    return mayGuess && hasHookName && origins.mayBeOurs(rootName(callee));
  }
  return body.body
    .flatMap((each) => (each.type === 'MethodDefinition' && !each.static ? each.decorators : []))
    .some(({ expression }) => expression.type === 'CallExpression' && isHook(expression.callee));
}

/** Whether a static initializer passes the class on, as in `static { register(this); }`. */
function escapesFromInitializer({ node, owner, enclosing, member }: SelfReference): boolean {
  const [parent, operand] = parentAndOperand(node, enclosing);
  const inside = enclosing.slice(0, enclosing.indexOf(owner.body));
  const isInitializer =
    !inside.some(({ type }) => type.includes('Function')) &&
    inside.some((each) => each.type === 'StaticBlock' || Reflect.get(each, 'static'));
  const isInPublicField =
    parent.type === 'PropertyDefinition' && parent.key.type === 'Identifier' && !parent.computed;
  return isInitializer && !member && !isInPublicField && !isChildAt(parent, operand, 'callee');
}

/** Whether to name the class by a decorator: it has one already, or a call would not work. */
function needsDecorator(
  decorated: DecoratedClass,
  references: SelfReference[],
  origins: Origins,
): boolean {
  const { node } = decorated;
  if (node.decorators.length) return true;
  const hasComputedName = Reflect.get(namingParentOf(decorated) ?? {}, 'computed');
  // An instance hook always replaces the class, and a call would do so only after a static
  // initializer has passed the original class on.
  const needsReplacementEarly =
    references.some((each) => each.owner === node && escapesFromInitializer(each)) &&
    hasInstanceHook(node, origins);
  return hasComputedName || isNamespaceShadowed(decorated) || needsReplacementEarly;
}

/** The code of a function that can be called as a class decorator of either dialect. */
function namingDecoratorFor(decorated: DecoratedClass, edits: Edits): string {
  const { node } = decorated;
  const name = sourceName(decorated);
  // A `@Package()` in the source may bring hooks, which the class's text lists have to wait for.
  // Line 0 makes the runtime only record the name.
  const hasPackage = node.decorators.some((each) =>
    /^@([\w$]+\.)?Package\(/.test(edits.textOf(each)),
  );
  const args = [hasPackage ? 0 : edits.lineAt(node.start), ...(name ? [JSON.stringify(name)] : [])];
  const naming = `${edits.helper('name')}(${args.join(', ')})`;
  return hasStaticCode(node) ? `${edits.helper('withEarly')}(${node.start}, ${naming})` : naming;
}

function decorateBelowOthers(
  { node, enclosing }: DecoratedClass,
  naming: string,
  edits: Edits,
): void {
  const [parent] = enclosing as [Node];
  const isExported = node.type === 'ClassDeclaration' && parent.type.startsWith('Export');
  edits.insert(node.decorators.at(-1)?.end ?? (isExported ? parent : node).start, ` @${naming} `);
}

function wrapInCall(decorated: DecoratedClass, naming: string, edits: Edits): void {
  const key = decorated.node.id ? undefined : JSON.stringify(sourceName(decorated));
  // An anonymous class would lose its name as a bare argument, so a property gives it the name.
  const [before, after] = key ? [`{ ${key}: `, ` }[${key}]`] : ['', ''];
  edits.surround(decorated.node, `(${edits.helper('apply')}(${before}`, `${after}, ${naming}))`);
}

/**
 * Removes `export default`, which `appendCall` writes again after the call. tsc's CommonJS output
 * does not update a default export on assignment.
 */
function removeDefaultExport(exported: Node, node: Class, edits: Edits): void {
  const keywords = edits.textOf({ start: exported.start, end: node.start });
  for (const { 1: keyword, index } of keywords.matchAll(DEFAULT_EXPORT)) {
    if (keyword) edits.remove(exported.start + index, keyword.length);
  }
}

function nameAnonymous(node: Class, edits: Edits): void {
  const [keywords] = /^[\s\S]*?\bclass/.exec(edits.textOf(node)) as RegExpExecArray;
  edits.insert(node.start + keywords.length, ` ${ANONYMOUS_CLASS} `);
  edits.insert(node.body.start + 1, ` static { ${edits.helper('asDefault')}(this); } `);
}

function appendCall(decorated: DecoratedClass, naming: string, edits: Edits): void {
  const { node } = decorated;
  const [parent] = decorated.enclosing as [Node];
  const name = node.id?.name ?? ANONYMOUS_CLASS;
  const block = decorated.enclosing.find(({ type }) => !type.startsWith('Export'));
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

/** Whether a static block calls a static method or a callback that may keep the class. */
function mayEscapeFromBlock({ node, owner, enclosing, member }: SelfReference): boolean {
  const inside = enclosing.slice(0, enclosing.indexOf(owner.body));
  if (!inside.some(({ type }) => type === 'StaticBlock')) return false;
  const [parent, operand] = parentAndOperand(node, enclosing);
  if (!member) return !isChildAt(parent, operand, 'callee');
  return inside.some((each) => isChildAt(each, parent, 'callee'));
}

/** Wraps `naming` so that the class's decorated static accessors work on a replacement. */
function keepingAccessors({ body }: Class, naming: string, edits: Edits): string {
  const keys = body.body.flatMap((each) => {
    const isDecorated = each.type === 'AccessorProperty' && each.static && each.decorators.length;
    if (!isDecorated) return [];
    if (each.key.type === 'Literal') return String(each.key.value);
    return each.key.type === 'Identifier' && !each.computed ? each.key.name : [];
  });
  if (!keys.length) return naming;
  return `${edits.helper('withAccessors')}(${naming}, ${JSON.stringify(keys).slice(1, -1)})`;
}

export function rewriteClass(
  decorated: DecoratedClass,
  references: SelfReference[],
  origins: Origins,
  edits: Edits,
): void {
  const { node } = decorated;
  const naming = namingDecoratorFor(decorated, edits);
  if (needsDecorator(decorated, references, origins)) {
    decorateBelowOthers(decorated, naming, edits);
    return;
  }
  let called = keepingAccessors(node, naming, edits);
  // One file cannot show which decorators are hooks, so only the run time knows if this is too late.
  const passing = references.find(
    (each) => each.owner === node && (escapesFromInitializer(each) || mayEscapeFromBlock(each)),
  );
  if (passing) {
    const text = JSON.stringify(passedOnEarly(edits.lineAt(passing.node.start)));
    called = `${edits.helper('warnIfReplaced')}(${called}, ${node.start}, ${text})`;
  }
  if (node.type === 'ClassExpression') wrapInCall(decorated, called, edits);
  else appendCall(decorated, called, edits);
}
