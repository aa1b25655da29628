// Works out which names in a file may be attributes. One file cannot show that for certain, so the
// answer errs towards yes: what the plug-in adds to another library's call changes nothing.

import type { ImportDeclaration, Node, Program } from 'oxc-parser';
import { isObject } from '../core/utils/guards.js';
import { type Provenance, provenanceOf } from './provenance.js';
import { keyName } from './scopes.js';
import { walk } from './walk.js';

const MAY_LOAD = /\b(import|require)\s*[(/]/;

/** The name that an expression starts with, as `a` in `a.b(c).d`. */
export function rootName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'MemberExpression') return rootName(node.object);
  if (node.type === 'CallExpression' || node.type === 'NewExpression') return rootName(node.callee);
  return 'expression' in node && isObject(node.expression)
    ? rootName(node.expression as Node)
    : undefined;
}

function specifierIn(node: Node | undefined): string {
  if (node?.type === 'Literal') return String(node.value);
  const isFixed = node?.type === 'TemplateLiteral' && !node.expressions.length;
  // A computed specifier may name any file of the program.
  return (isFixed && node.quasis[0]?.value.cooked) || '.';
}

/** The specifier of an `import()` or a `require()`. */
export function specifierLoadedBy(node: Node): string | undefined {
  if (node.type === 'AwaitExpression') return specifierLoadedBy(node.argument);
  if (node.type === 'ImportExpression') return specifierIn(node.source);
  if (node.type === 'TSExternalModuleReference') return specifierIn(node.expression);
  const isRequire = node.type === 'CallExpression' && keyName(node.callee) === 'require';
  return isRequire ? specifierIn(node.arguments[0]) : undefined;
}

function nodesIn(node: Node): Node[] {
  const nodes: Node[] = [];
  walk(node, (each) => void nodes.push(each));
  return nodes;
}

/**
 * Each name that a pattern binds, with the key that it is read from, or `*` for the whole value.
 */
function bindingsIn(pattern: Node, key = '*'): [name: string, key: string][] {
  if (pattern.type === 'Identifier') return [[pattern.name, key]];
  if (pattern.type === 'AssignmentPattern') return bindingsIn(pattern.left, key);
  if (pattern.type === 'RestElement') return bindingsIn(pattern.argument);
  if (pattern.type === 'Property') return bindingsIn(pattern.value, keyName(pattern.key));
  if (pattern.type === 'ObjectPattern')
    return pattern.properties.flatMap((each) => bindingsIn(each));
  return pattern.type === 'ArrayPattern'
    ? pattern.elements.flatMap((each) => (each ? bindingsIn(each) : []))
    : [];
}

export class Origins {
  /** Whether the file imports this package, or a package that depends on it. */
  importsPackageOrDependent = false;
  /** Whether the file imports any module that may export attributes. */
  #mayImportAttributes = false;
  readonly #provenances = new Map<string, Provenance>();
  /** Maps a local name to the export or property that it is an alias of. */
  readonly #originalNames = new Map<string, string>();
  readonly #namespaces = new Set<string>();
  readonly #declarations = new Map<string, Node>();

  constructor(
    program: Program,
    source: string,
    private readonly file: string,
  ) {
    for (const statement of program.body) {
      const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (node?.type === 'FunctionDeclaration' && node.id)
        this.#declarations.set(node.id.name, node);
      if (node?.type === 'VariableDeclaration') {
        for (const { id, init } of node.declarations) this.#readVariable(id, init);
      }
      if (node?.type === 'TSImportEqualsDeclaration')
        this.#readVariable(node.id, node.moduleReference);
      if (node?.type === 'ImportDeclaration' && !source.startsWith('import type ', node.start))
        this.#readImport(node);
    }
    if (MAY_LOAD.test(source)) for (const node of nodesIn(program)) this.#readNested(node);
  }

  /**
   * Whether a name may hold an attribute or an export of this package. A name that is not declared
   * at the top level may hold anything that the file imports.
   */
  mayBeOurs(name: string | undefined): boolean {
    if (name === undefined) return false;
    const known = this.#provenances.get(name);
    if (known) return known !== 'foreign';
    const declaration = this.#declarations.get(name);
    if (!declaration) return this.#mayImportAttributes && !(name in globalThis);
    // A local name may be ours if its declaration refers to something that may be. It counts as
    // foreign meanwhile, in case the declaration refers to itself.
    this.#provenances.set(name, 'foreign');
    const refersToOurs = nodesIn(declaration).some((each) => this.#refersToOurs(each));
    if (refersToOurs) this.#provenances.set(name, 'unknown');
    return refersToOurs;
  }

  /** An expression's local name, then its original name: `m` and `mark` after `mark as m`. */
  namesOf(node: Node): string[] {
    if (node.type === 'Identifier')
      return [node.name, this.#originalNames.get(node.name) ?? []].flat();
    const isNamed = node.type === 'MemberExpression' && !node.computed;
    return isNamed ? [node.property.name] : [];
  }

  /** The name of this package's export that an expression refers to, if that is certain. */
  exportName(node: Node): string | undefined {
    const isExport =
      node.type === 'MemberExpression'
        ? this.exportName(node.object) === '*'
        : node.type === 'Identifier' && this.#provenances.get(node.name) === 'ours';
    return isExport ? this.namesOf(node).at(-1) : undefined;
  }

  /** Whether a top-level name holds the namespace of an ES module. */
  isNamespace(name: string): boolean {
    return this.#namespaces.has(name);
  }

  /** Whether this file shows an expression to be a package object, as from `definePackage()`. */
  isPackage(node: Node): boolean {
    const declaration = node.type === 'Identifier' ? this.#declarations.get(node.name) : node;
    const made = declaration?.type === 'CallExpression' ? declaration.callee : node;
    return /^(definePackage|packageOf|MAIN|UNIVERSAL)$/.test(this.exportName(made) ?? '');
  }

  #refersToOurs(node: Node): boolean {
    if (node.type !== 'Identifier') {
      const specifier = specifierLoadedBy(node);
      return !!specifier && provenanceOf(specifier, this.file) !== 'foreign';
    }
    const isKnown = this.#provenances.has(node.name) || this.#declarations.has(node.name);
    return isKnown && this.mayBeOurs(node.name);
  }

  #recordImport(specifier: string): Provenance {
    const provenance = provenanceOf(specifier, this.file);
    this.importsPackageOrDependent ||= provenance === 'ours' || provenance === 'library';
    this.#mayImportAttributes ||= provenance !== 'foreign';
    return provenance;
  }

  #readImport({ specifiers, source }: ImportDeclaration): void {
    for (const specifier of specifiers) {
      const { name } = specifier.local;
      const imported = specifier.type === 'ImportSpecifier' ? keyName(specifier.imported) : '*';
      this.#provenances.set(name, this.#recordImport(source.value));
      if (specifier.type === 'ImportNamespaceSpecifier') this.#namespaces.add(name);
      if (imported) this.#originalNames.set(name, imported);
    }
  }

  #readVariable(pattern: Node, init: Node | null): void {
    if (!init) return;
    const specifier = specifierLoadedBy(init);
    if (specifier && init.type === 'AwaitExpression' && pattern.type === 'Identifier')
      this.#namespaces.add(pattern.name);
    for (const [name, key] of bindingsIn(pattern)) {
      const original = key === '*' && !specifier ? this.namesOf(init).at(-1) : key;
      if (original) this.#originalNames.set(name, original);
      // A name from `import()` never counts as certain, so such a `mark` cannot fail the build.
      if (specifier && init.type !== 'AwaitExpression')
        this.#provenances.set(name, this.#recordImport(specifier));
      else this.#declarations.set(name, init);
    }
  }

  #readNested(node: Node): void {
    const specifier = specifierLoadedBy(node);
    if (specifier) this.#recordImport(specifier);
  }
}
