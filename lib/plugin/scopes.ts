// Resolves what a name, a `this` or a `#name` refers to. `ancestors` are always the enclosing
// nodes, outermost first.

import type { Class, Node } from 'oxc-parser';
import { walk } from './walk.js';

const FUNCTION =
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|StaticBlock|TSModuleBlock)$/;
const BLOCK = /^(BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For(In|Of)?Statement)$/;
/** The fields in which an identifier is a label or a property's name. */
const LABELS = ['key', 'property', 'label', 'meta'];
/** The TypeScript nodes that contain run-time code. The other `TS` nodes count as types. */
const TYPED_CODE = /^TS(\w+Expression|TypeAssertion|ParameterProperty)$/;
/** TypeScript's declarations that may give a name a value. */
const TYPED_VALUE = /^TS(Enum|Module|ImportEquals)Declaration$/;

export function isClass(node: Node | undefined): node is Class {
  return node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression';
}

/** Whether one of these fields of `parent` is `child`, or an array that contains it. */
export function isChildAt(parent: Node | undefined, child: Node, ...fields: string[]): boolean {
  return !!parent && fields.some((field) => [Reflect.get(parent, field)].flat().includes(child));
}

export function isVariable(identifier: Node, ancestors: Node[]): boolean {
  const parent = ancestors.at(-1) as Node;
  const isLabel = isChildAt(parent, identifier, ...LABELS) && !Reflect.get(parent, 'computed');
  if (isLabel && !isChildAt(parent, identifier, 'value')) return false;
  return !ancestors.some(
    ({ type }) => (type.startsWith('TS') && !TYPED_CODE.test(type)) || type.includes('EmptyBody'),
  );
}

/** The names that a pattern binds or assigns to. */
function boundNames(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap(boundNames);
    case 'ArrayPattern':
      return node.elements.flatMap(boundNames);
    case 'Property':
      return boundNames(node.value);
    case 'RestElement':
      return boundNames(node.argument);
    case 'AssignmentPattern':
      return boundNames(node.left);
    case 'TSParameterProperty':
      return boundNames(node.parameter);
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
      return boundNames(node.expression);
    default:
      return [];
  }
}

/** The names that a node declares, each group with its scope. */
function bindingsOf(node: Node, ancestors: Node[]): [names: string[], scope: Node | undefined][] {
  const nearest = (kind: RegExp): Node | undefined =>
    ancestors.findLast(({ type }) => kind.test(type));
  if (node.type === 'CatchClause') return [[boundNames(node.param), node]];
  // An assignment's target cannot be rewritten, so it is treated as a different variable.
  if (node.type === 'AssignmentExpression') return [[boundNames(node.left), node.left]];
  if (node.type === 'VariableDeclaration') {
    const names = node.declarations.flatMap(({ id }) => boundNames(id));
    return [[names, nearest(node.kind === 'var' ? FUNCTION : BLOCK)]];
  }
  if (!FUNCTION.test(node.type) && !isClass(node) && !TYPED_VALUE.test(node.type)) return [];
  const { id, params = [] } = node as { id?: Node; params?: Node[] };
  return [
    [boundNames(id), node.type.endsWith('Declaration') ? nearest(BLOCK) : node],
    [params.flatMap(boundNames), node],
  ];
}

/** The scopes inside `root` that declare their own `name`. */
export function scopesThatShadow(name: string | undefined, root: Node): Set<Node | undefined> {
  const scopes = new Set<Node | undefined>();
  walk(root, (node, ancestors) => {
    for (const [names, scope] of bindingsOf(node, ancestors)) {
      if (name && names.includes(name)) scopes.add(scope);
    }
    return undefined;
  });
  return scopes;
}

/** Whether one of the enclosing scopes shadows a top-level name. */
export function isShadowed(name: string | undefined, ancestors: Node[]): boolean {
  const [, statement] = ancestors;
  const scopes = statement && scopesThatShadow(name, statement);
  return ancestors.some((each) => scopes?.has(each));
}

/** The class whose static member a `this` belongs to. */
export function classOfStaticThis(node: Node, ancestors: Node[]): Node | undefined {
  const path = [...ancestors, node];
  for (let depth = ancestors.length - 1; depth >= 2; depth--) {
    const [parent, current, child] = path.slice(depth - 1) as [Node, Node, Node];
    const isInMember =
      parent.type === 'ClassBody' && !isChildAt(current, child, 'key', 'decorators');
    if (isInMember) {
      const isStatic = current.type === 'StaticBlock' || Reflect.get(current, 'static');
      return isStatic ? path[depth - 2] : undefined;
    }
    if (current.type.startsWith('Function') && parent.type !== 'MethodDefinition') break;
  }
  return undefined;
}

/** A class's members with this name. A private name includes its `#`. */
export function membersNamed({ body }: Class, name: string): Node[] {
  return body.body.filter((each) => 'key' in each && !each.computed && keyName(each.key) === name);
}

export function keyName(key: Node): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' ? key.name : undefined;
}

/** The enclosing class that declares a `#name`, if that member is static. */
export function classOfStaticPrivate(name: string, ancestors: Node[]): Node | undefined {
  const enclosing = ancestors.filter((_, depth) => ancestors[depth + 1]?.type === 'ClassBody');
  const owner = enclosing.filter(isClass).findLast((each) => membersNamed(each, name).length);
  return owner && membersNamed(owner, name).some((member) => Reflect.get(member, 'static'))
    ? owner
    : undefined;
}
