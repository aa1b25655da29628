// The optional build plug-in: it writes file names, lines and class names into source files. This
// is the transform that every adapter in `hosts/` calls. The folder may import from every layer but
// `cli/`, and the core entry point never loads it.

import type { default as MagicString, SourceMap } from 'magic-string';
import type { Class, Node, ParseResult, Program } from 'oxc-parser';
import { AttributeError, warn } from '../core/errors.js';
import { Edits } from './edits.js';
import { findSelfReferences } from './find-self-references.js';
import { HELPER_PREFIX, helperSource } from './helpers.js';
import { syntaxError } from './messages.js';
import { Origins, rootName } from './origins.js';
import { peer } from './peers.js';
import { PACKAGE_NAME } from './provenance.js';
import { DECORATOR, mayHaveUses, PARAMETER_DECORATOR } from './quick-test.js';
import { rewriteCall } from './rewrite-calls.js';
import { type DecoratedClass, rewriteClass } from './rewrite-classes.js';
import { rewriteModuleStart, rewriteTopLevelNew } from './rewrite-hot.js';
import { rewriteSelfReferences } from './rewrite-self-references.js';
import { isClass } from './scopes.js';
import { walk } from './walk.js';

export interface TransformOptions {
  /** The path that declarations report as `file` at run time. Default: the file's own path. */
  shownAs?: string;
  /**
   * Whether to add hot-reload code. `always` adds it even if the file has no uses now, because its
   * earlier declarations have to be dropped.
   */
  hot?: 'always' | boolean;
  hasViteHot?: boolean;
  /** Whether to rewrite `import()` so that it gives the same result as under tsx. */
  importsAsTsx?: boolean;
  /** Whether to leave calls alone, because the code's lines are not those of any file. */
  classesOnly?: boolean;
}

export interface Rewritten {
  code: string;
  readonly map: SourceMap;
}

function parseAs(
  sourceType: 'unambiguous' | 'commonjs',
  source: string,
  file: string,
): ParseResult {
  return peer('oxc-parser').parseSync(file, source, {
    lang: /\.[cm]?js$/.test(file) ? 'jsx' : undefined,
    // Building the tree is most of the cost, so the larger `ts` tree is used only for parameter
    // decorators, which the `js` tree lacks.
    astType: PARAMETER_DECORATOR.test(source) ? 'ts' : 'js',
    sourceType,
  });
}

export function parse(source: string, file: string): Program {
  const { program, errors } = parseAs('unambiguous', source, file);
  const [error] = errors;
  if (!error) return program;
  // CommonJS is the body of a function, so it may have a `return` at its top level.
  const asCommonJs = parseAs('commonjs', source, file);
  if (!asCommonJs.errors.length) return asCommonJs.program;
  throw syntaxError(
    new Edits(source, file).locationAt(error.labels[0]?.start ?? 0),
    error.message.replace(/[.?!]?$/, (stop) => stop || '.'),
  );
}

/**
 * The host may support syntax that the parser does not, so a syntax error is thrown only for a file
 * that names this package.
 */
function parseIfPossible(source: string, file: string): Program | undefined {
  try {
    return parse(source, file);
  } catch (error) {
    const isSyntax = error instanceof AttributeError && error.code === 'SYNTAX_ERROR';
    if (!isSyntax || source.includes(PACKAGE_NAME)) throw error;
    if (DECORATOR.test(source)) warn(`the plug-in has left a file alone. ${error.message}`);
    return undefined;
  }
}

function findEdits(
  program: Program,
  source: string,
  file: string,
  { hot, hasViteHot = false, importsAsTsx, classesOnly }: TransformOptions,
): Edits {
  const origins = new Origins(program, source, file);
  const edits = new Edits(source, file);
  const decorated = new Map<Class, DecoratedClass>();
  const imports: Node[] = [];
  walk(program, (node, ancestors) => {
    if (node.type === 'ImportExpression') imports.push(node);
    if (
      node.type === 'CallExpression' &&
      !classesOnly &&
      origins.mayBeOurs(rootName(node.callee))
    ) {
      return () => rewriteCall(node, ancestors, origins, edits);
    }
    if (node.type === 'Decorator' && origins.mayBeOurs(rootName(node.expression))) {
      const depth = ancestors.findLastIndex(isClass);
      const owner = ancestors[depth] as Class;
      if (!decorated.has(owner))
        decorated.set(owner, { node: owner, enclosing: ancestors.slice(0, depth).reverse() });
    } else if (node.type === 'NewExpression') {
      if (hot && origins.mayBeOurs(rootName(node))) rewriteTopLevelNew(node, ancestors, edits);
    }
    return undefined;
  });
  const references = findSelfReferences([...decorated.keys()], source);
  for (const each of decorated.values()) rewriteClass(each, references, origins, edits);
  rewriteSelfReferences(references, edits);
  if (hot === 'always' || (hot && edits.insertions.length))
    rewriteModuleStart(program, edits, hasViteHot);
  if (importsAsTsx && edits.insertions.length) {
    for (const node of imports) edits.append(node, `.then(${edits.helper('unwrap')})`);
  }
  return edits;
}

/** The edits that a file needs, or `undefined` if it needs none. */
export function editsFor(
  source: string,
  file: string,
  options: TransformOptions,
): Edits | undefined {
  const isWorthParsing =
    options.hot === 'always' ||
    mayHaveUses(source, file) ||
    (options.hot && /\bnew\b/.test(source));
  if (!isWorthParsing || source.includes(HELPER_PREFIX)) return undefined;
  const program = parseIfPossible(source, file);
  const edits = program && findEdits(program, source, file, options);
  return edits?.insertions.length ? edits : undefined;
}

/** Makes the edits. `addHelpers` puts in the functions that they call. */
export function applyEdits(
  source: string,
  file: string,
  all: Edits[],
  addHelpers: (text: MagicString, edits: Edits) => void,
): Rewritten {
  const text = new (peer('magic-string').default)(source);
  for (const edits of all) {
    for (const [start, end] of edits.removals) text.remove(start, end);
    for (const [position, insertion] of edits.insertions) text.appendLeft(position, insertion);
    addHelpers(text, edits);
  }
  return {
    code: text.toString(),
    get map(): SourceMap {
      return text.generateMap({ source: file, includeContent: true, hires: 'boundary' });
    },
  };
}

/** Rewrites a file. Returns `undefined` if nothing in it needs to change. */
export function transform(
  source: string,
  file: string,
  options: TransformOptions = {},
): Rewritten | undefined {
  const edits = editsFor(source, file, options);
  if (!edits) return undefined;
  const helpers = helperSource(edits, options.shownAs ?? file);
  return applyEdits(source, file, [edits], (text) => text.append(helpers));
}
