// Which of a file's names may be attributes. That cannot be known across files, so it errs towards yes:
// what the plug-in adds to another library's call changes nothing.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import type { Node, Program, VariableDeclarator } from 'oxc-parser';
import { isObject } from '../types/guards.js';
import { nearestFile } from './nearest-file.js';
import { walk } from './walk.js';

/**
 * - `ours`: from this package.
 * - `library`: from a package that depends on it.
 * - `unknown`: from another file of the program.
 * - `foreign`: from anywhere else.
 */
type Provenance = 'ours' | 'library' | 'unknown' | 'foreign';

const OURS = 'attribute-handlers';
const ofPackages = new Map<string, Provenance>();

function provenanceOfPackage(name: string, folder: string): Provenance {
  const manifest = nearestFile(folder, `node_modules/${name}/package.json`);
  // A name that is not installed is a path alias.
  if (!manifest) return 'unknown';
  const { dependencies, peerDependencies, devDependencies } = JSON.parse(
    readFileSync(manifest, 'utf8'),
  );
  return OURS in { ...dependencies, ...peerDependencies, ...devDependencies }
    ? 'library'
    : 'foreign';
}

function provenanceOf(specifier: string, file: string): Provenance {
  if (isBuiltin(specifier)) return 'foreign';
  const [name] = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier) ?? [];
  if (!name) return 'unknown';
  if (name === OURS) return 'ours';
  const key = `${name} ${dirname(file)}`;
  const provenance = ofPackages.get(key) ?? provenanceOfPackage(name, dirname(file));
  ofPackages.set(key, provenance);
  return provenance;
}

/** The name that an expression starts with, as `a` in `a.b(c).d`. */
export function rootName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'MemberExpression') return rootName(node.object);
  if (node.type === 'CallExpression' || node.type === 'NewExpression') return rootName(node.callee);
  return 'expression' in node && isObject(node.expression)
    ? rootName(node.expression as Node)
    : undefined;
}

function namesIn(node: Node): string[] {
  const names: string[] = [];
  walk(node, (each) => void (each.type === 'Identifier' && names.push(each.name)));
  return names;
}

export class Origins {
  /** Whether the file imports this package, or one that depends on it. */
  isDirect = false;
  readonly #provenances = new Map<string, Provenance>();
  /** For what is imported from this package, its name there. */
  readonly #exportNames = new Map<string, string>();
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
      if (node?.type === 'VariableDeclaration') node.declarations.forEach(this.#readVariable, this);
      if (node?.type !== 'ImportDeclaration' || source.startsWith('import type ', node.start))
        continue;
      for (const specifier of node.specifiers) {
        const isNamed =
          specifier.type === 'ImportSpecifier' && specifier.imported.type === 'Identifier';
        this.#import(
          specifier.local.name,
          node.source.value,
          isNamed ? rootName(specifier.imported) : '*',
        );
      }
    }
  }

  mayBeOurs(name: string | undefined): boolean {
    if (name === undefined) return false;
    const known = this.#provenances.get(name);
    if (known) return known !== 'foreign';
    const declaration = this.#declarations.get(name);
    if (!declaration) return this.isDirect && !(name in globalThis);
    // A name of the file's own is what it is made of. For the time being it is not, in case it names itself.
    this.#provenances.set(name, 'foreign');
    const isMadeOfOurs = namesIn(declaration).some(
      (each) => this.#isKnown(each) && this.mayBeOurs(each),
    );
    if (isMadeOfOurs) this.#provenances.set(name, 'unknown');
    return isMadeOfOurs;
  }

  /** Which export of this package an expression is, if it is one. */
  exportName(node: Node): string | undefined {
    if (node.type === 'Identifier') return this.#exportNames.get(node.name);
    const isOfNamespace =
      node.type === 'MemberExpression' && !node.computed && this.exportName(node.object) === '*';
    return isOfNamespace ? rootName(node.property) : undefined;
  }

  /** Whether an expression is a package, as far as this file shows. */
  isPackage(node: Node): boolean {
    const declaration = node.type === 'Identifier' ? this.#declarations.get(node.name) : node;
    const made = declaration?.type === 'CallExpression' ? declaration.callee : node;
    return /^(definePackage|packageOf|MAIN|UNIVERSAL)$/.test(this.exportName(made) ?? '');
  }

  #isKnown(name: string): boolean {
    return this.#provenances.has(name) || this.#declarations.has(name);
  }

  #import(name: string, specifier: string, exportName: string | undefined): void {
    const provenance = provenanceOf(specifier, this.file);
    this.#provenances.set(name, provenance);
    this.isDirect ||= provenance === 'ours' || provenance === 'library';
    if (provenance === 'ours' && exportName) this.#exportNames.set(name, exportName);
  }

  #readVariable({ id, init }: VariableDeclarator): void {
    if (!init) return;
    const [argument] =
      init.type === 'CallExpression' && rootName(init) === 'require' ? init.arguments : [];
    for (const name of namesIn(id)) {
      if (argument?.type !== 'Literal') this.#declarations.set(name, init);
      else this.#import(name, String(argument.value), id.type === 'Identifier' ? '*' : name);
    }
  }
}
