// The places in a class's body that would notice if a decorator had replaced the class.

import type { Class, Node } from 'oxc-parser';
import {
  classOfStaticPrivate,
  classOfStaticThis,
  isClass,
  isHeldAs,
  isVariable,
  keyName,
  membersCalled,
  scopesThatHide,
} from './scopes.js';
import { walk } from './walk.js';

export interface SelfReference {
  /** The class's name, a static `this`, or whatever a static `#private` member is looked for on. */
  node: Node;
  owner: Class;
  /** The nodes around it, the nearest first. */
  around: Node[];
  /** The member that is asked of it. A private one's name has its `#`. */
  member: string | undefined;
}

const TRANSPARENT = /^(ParenthesizedExpression|TSNonNullExpression)$/;

/** The node that uses an expression, and the expression with its parentheses. */
export function userOf(node: Node, around: Node[]): [user: Node, operand: Node] {
  const depth = around.findIndex(({ type }) => !TRANSPARENT.test(type));
  return [around[depth] as Node, around[depth - 1] ?? node];
}

function memberAsked(user: Node, operand: Node): string | undefined {
  if (user.type === 'BinaryExpression' && user.left.type === 'PrivateIdentifier')
    return keyName(user.left);
  const isRead = user.type === 'MemberExpression' && user.object === operand && !user.computed;
  return isRead ? keyName(user.property) : undefined;
}

/** Whether it is in a chain like `a?.b.c`, which parentheses would cut in two. */
function isInOptionalChain(node: Node): boolean {
  if (node.type === 'TSNonNullExpression') return isInOptionalChain(node.expression);
  if (node.type === 'MemberExpression') return node.optional || isInOptionalChain(node.object);
  return node.type === 'CallExpression' && (node.optional || isInOptionalChain(node.callee));
}

/** Both classes share their statics, and a method of the class's own has its `this` rewritten. */
function isSameOnBoth(owner: Class, member: string): boolean {
  return membersCalled(owner, member).some((each) => {
    let passesThisOn = each.type === 'AccessorProperty';
    walk(each, ({ type }) => {
      passesThisOn ||= type === 'Super';
      return undefined;
    });
    return Reflect.get(each, 'static') && !passesThisOn;
  });
}

function ignoresIdentity(user: Node, operand: Node): boolean {
  if (user.type === 'MemberExpression') return user.computed && user.object === operand;
  if (user.type === 'VariableDeclarator') return user.id.type === 'ObjectPattern';
  return (
    user.type === 'BinaryExpression' && user.operator === 'instanceof' && user.right === operand
  );
}

/** After an `@` the grammar allows little more than a chain of names. */
function startsDecorator(node: Node, around: Node[]): boolean {
  return around.some(({ type, start }) => type === 'Decorator' && start + 1 === node.start);
}

/** Most classes have neither statics nor their own name in them, and need no closer look. */
function mayReferToItself({ id, body }: Class, source: string): boolean {
  const text = source.slice(body.start, body.end);
  return text.includes('static') || (!!id && text.includes(id.name));
}

/** The references of these classes to themselves, the outer before the inner. */
export function findSelfReferences(all: Class[], source: string): SelfReference[] {
  const classes = all.filter((each) => mayReferToItself(each, source));
  const hiding = new Map(
    classes.map((each) => [each as Node | undefined, scopesThatHide(each.id?.name, each.body)]),
  );
  const found: SelfReference[] = [];

  function classMeantBy(node: Node, ancestors: Node[]): Node | undefined {
    if (node.type === 'ThisExpression') return classOfStaticThis(node, ancestors);
    if (node.type !== 'Identifier') return undefined;
    const named = ancestors.filter(isClass).findLast(({ id }) => id?.name === node.name);
    if (!named || !ancestors.includes(named.body) || !isVariable(node, ancestors)) return undefined;
    return [...ancestors, node].some((each) => hiding.get(named)?.has(each)) ? undefined : named;
  }

  function visit(node: Node, ancestors: Node[]): undefined {
    if (!ancestors.length || TRANSPARENT.test(node.type) || node.type === 'PrivateIdentifier')
      return;
    const around = ancestors.toReversed();
    const [user, operand] = userOf(node, around);
    const member = memberAsked(user, operand);
    const isPrivate = member?.startsWith('#');
    const meant =
      member && isPrivate ? classOfStaticPrivate(member, ancestors) : classMeantBy(node, ancestors);
    if (!hiding.has(meant) || startsDecorator(node, around) || isInOptionalChain(node)) return;
    const owner = meant as Class;
    const isShorthandKey = isHeldAs(user, node, 'key') && Reflect.get(user, 'shorthand');
    if (isShorthandKey || ignoresIdentity(user, operand)) return;
    if (member && !isPrivate && isSameOnBoth(owner, member)) return;
    found.push({ node, owner, around, member });
  }

  const isInside = (inner: Class, outer: Class): boolean =>
    outer.start < inner.start && inner.end <= outer.end;
  for (const each of classes) {
    if (!classes.some((other) => isInside(each, other))) walk(each, visit);
  }
  return found;
}
