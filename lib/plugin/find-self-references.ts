// Finds the expressions in a class's body that would behave differently if a decorator replaced the
// class.

import type { Class, Node } from 'oxc-parser';
import {
  classOfStaticPrivate,
  classOfStaticThis,
  isChildAt,
  isClass,
  isVariable,
  keyName,
  membersNamed,
  scopesThatShadow,
} from './scopes.js';
import { walk } from './walk.js';

export interface SelfReference {
  /**
   * The class's name, a static `this`, or the object in a look-up of a static `#private` member.
   */
  node: Node;
  owner: Class;
  /** The nodes that enclose `node`, innermost first. */
  enclosing: Node[];
  /** The name of the member that is accessed on `node`, with its `#` if private. */
  member: string | undefined;
}

const TRANSPARENT = /^(ParenthesizedExpression|TSNonNullExpression)$/;

/** An expression's parent, skipping parentheses and `!`, and the expression including both. */
export function parentAndOperand(node: Node, enclosing: Node[]): [parent: Node, operand: Node] {
  const depth = enclosing.findIndex(({ type }) => !TRANSPARENT.test(type));
  return [enclosing[depth] as Node, enclosing[depth - 1] ?? node];
}

function accessedMember(parent: Node, operand: Node): string | undefined {
  if (parent.type === 'BinaryExpression' && parent.left.type === 'PrivateIdentifier')
    return keyName(parent.left);
  const isRead =
    parent.type === 'MemberExpression' && parent.object === operand && !parent.computed;
  return isRead ? keyName(parent.property) : undefined;
}

/** Whether `node` is an optional chain like `a?.b.c`, which added parentheses would cut in two. */
function isInOptionalChain(node: Node): boolean {
  if (node.type === 'TSNonNullExpression') return isInOptionalChain(node.expression);
  if (node.type === 'MemberExpression') return node.optional || isInOptionalChain(node.object);
  return node.type === 'CallExpression' && (node.optional || isInOptionalChain(node.callee));
}

/**
 * Whether a static member works the same on the original class and its replacement. The two share
 * their statics, and `this` is rewritten in the class's own methods. The exceptions are `accessor`
 * fields and members that use `super`, which pass `this` on to other code.
 */
function isSameOnReplacement(owner: Class, member: string): boolean {
  return membersNamed(owner, member).some((each) => {
    let passesThisOn = each.type === 'AccessorProperty';
    walk(each, ({ type }) => {
      passesThisOn ||= type === 'Super';
      return undefined;
    });
    return Reflect.get(each, 'static') && !passesThisOn;
  });
}

/** Whether the class is only used as in `A[key]`, `const { a } = A` or `x instanceof A`. */
function ignoresIdentity(parent: Node, operand: Node): boolean {
  if (parent.type === 'MemberExpression') return parent.computed && parent.object === operand;
  if (parent.type === 'VariableDeclarator') return parent.id.type === 'ObjectPattern';
  return (
    parent.type === 'BinaryExpression' &&
    parent.operator === 'instanceof' &&
    parent.right === operand
  );
}

/** The start of a decorator cannot be rewritten: after `@`, little but a dotted name is allowed. */
function startsDecorator(node: Node, enclosing: Node[]): boolean {
  return enclosing.some(({ type, start }) => type === 'Decorator' && start + 1 === node.start);
}

/** A cheap check on the text: most classes contain neither `static` nor their own name. */
function mayReferToItself({ id, body }: Class, source: string): boolean {
  const text = source.slice(body.start, body.end);
  return text.includes('static') || (!!id && text.includes(id.name));
}

/** The references of these classes to themselves, outer expressions before inner ones. */
export function findSelfReferences(all: Class[], source: string): SelfReference[] {
  const classes = all.filter((each) => mayReferToItself(each, source));
  const shadowingScopes = new Map(
    classes.map((each) => [each as Node | undefined, scopesThatShadow(each.id?.name, each.body)]),
  );
  const found: SelfReference[] = [];

  function classReferredToBy(node: Node, ancestors: Node[]): Node | undefined {
    if (node.type === 'ThisExpression') return classOfStaticThis(node, ancestors);
    if (node.type !== 'Identifier') return undefined;
    const named = ancestors.filter(isClass).findLast(({ id }) => id?.name === node.name);
    if (!named || !ancestors.includes(named.body) || !isVariable(node, ancestors)) return undefined;
    return [...ancestors, node].some((each) => shadowingScopes.get(named)?.has(each))
      ? undefined
      : named;
  }

  function visit(node: Node, ancestors: Node[]): undefined {
    if (!ancestors.length || TRANSPARENT.test(node.type) || node.type === 'PrivateIdentifier')
      return;
    const enclosing = ancestors.toReversed();
    const [parent, operand] = parentAndOperand(node, enclosing);
    const member = accessedMember(parent, operand);
    const isPrivate = member?.startsWith('#');
    const meant =
      member && isPrivate
        ? classOfStaticPrivate(member, ancestors)
        : classReferredToBy(node, ancestors);
    if (!shadowingScopes.has(meant) || startsDecorator(node, enclosing) || isInOptionalChain(node))
      return;
    const owner = meant as Class;
    const isShorthandKey = isChildAt(parent, node, 'key') && Reflect.get(parent, 'shorthand');
    if (isShorthandKey || ignoresIdentity(parent, operand)) return;
    if (member && !isPrivate && isSameOnReplacement(owner, member)) return;
    found.push({ node, owner, enclosing, member });
  }

  const isInside = (inner: Class, outer: Class): boolean =>
    outer.start < inner.start && inner.end <= outer.end;
  for (const each of classes) {
    if (!classes.some((other) => isInside(each, other))) walk(each, visit);
  }
  return found;
}
