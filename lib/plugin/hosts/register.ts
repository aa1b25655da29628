// The hook for Node's module loader. It reads each file from disk, because the source that another
// loader passes on may already be compiled.

import { readFileSync, statSync } from 'node:fs';
import * as modules from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { isMainThread, parentPort } from 'node:worker_threads';
import { warn } from '../../core/errors.js';
import { compile, hasDecorators } from '../compile.js';
import { noHookForCommonJs, noMetadata } from '../messages.js';
import { IN_NODE_MODULES, SOURCE_FILE } from '../paths.js';
import { peer, requireTransformPeers } from '../peers.js';
import { composeMaps, sourceMapOf, withInlineMap, withUnmappedHelpers } from '../source-maps.js';
import { transform } from '../transform.js';
import { type CompilerOptions, optionsOfTsx, optionsOrPathOfProject } from '../tsconfig.js';
import {
  hasWorkingSyncHooks,
  interceptCommonJs,
  isTsxLoaded,
  tsNodeFor,
  tsxCompilesCommonJs,
} from './register-environment.js';
import { variantOr } from './register-variants.js';
import { withoutCompiler } from './register-without-compiler.js';

type Format = 'module' | 'commonjs';

interface Context {
  format?: string | null;
  conditions?: Iterable<string>;
  importAttributes?: { type?: string };
}

type Next = (url: string, context: Context) => unknown;

const { registerHooks } = modules as { registerHooks?(hooks: { load: typeof load }): void };

/** tsx changes `import()` in every file but a `.js` one that is CommonJS as written. */
function tsxWouldChangeImports(source: string, file: string): boolean {
  return isTsxLoaded() && (!file.endsWith('.js') || formatBySyntax(source) === 'module');
}

/** The rewritten file with an inline source map, or `undefined` if it needs no change. */
function rewrite(file: string): string | undefined {
  if (!SOURCE_FILE.test(file) || IN_NODE_MODULES.test(file)) return undefined;
  const source = readFileSync(file, 'utf8');
  const rewritten = transform(source, file, { importsAsTsx: tsxWouldChangeImports(source, file) });
  if (!rewritten) return undefined;
  const existingMap = sourceMapOf(source, file);
  // With a built file's source map, stack traces already give the original file and line. Only
  // `mark` and decorators need more than that.
  if (existingMap && !/\bmark\b/.test(source) && !hasDecorators(source, file)) return undefined;
  return withInlineMap(rewritten.code, composeMaps(rewritten.map.toString(), existingMap));
}

let hasWarnedOfMetadata = false;

/** esbuild emits no decorator metadata. Neither does tsx, so beside tsx nothing is lost. */
function warnOfLostMetadata(code: string, file: string, options: CompilerOptions | string): void {
  if (hasWarnedOfMetadata || typeof options === 'string' || !options.emitDecoratorMetadata) return;
  if (isTsxLoaded() || !hasDecorators(code, file)) return;
  hasWarnedOfMetadata = true;
  warn(noMetadata(file));
}

/**
 * Compiles the code if Node needs that. Without a format, `import` and `require` stay as written.
 */
function compileAs(format: Format | undefined, code: string, file: string): string {
  const plain = withoutCompiler(code, file);
  if (plain && (format !== 'commonjs' || formatBySyntax(plain) === format)) return plain;
  const options = isTsxLoaded()
    ? optionsOfTsx(file)
    : optionsOrPathOfProject(file, process.env.TSX_TSCONFIG_PATH);
  warnOfLostMetadata(code, file, options);
  if (format !== 'commonjs') return compile(code, file, options, {});
  // tsx gives CommonJS an `import.meta` too.
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
  const define = { 'import.meta': JSON.stringify(meta) };
  return compile(code, file, options, { format: 'cjs', define });
}

/**
 * Node's rule if neither the extension nor package.json gives the format: code that does not parse
 * as CommonJS is an ES module.
 */
function formatBySyntax(javaScript: string): Format {
  try {
    compileFunction(javaScript, ['exports', 'require', 'module', '__filename', '__dirname']);
    return 'commonjs';
  } catch {
    return 'module';
  }
}

function formatOf(reported: string | null | undefined): Format | undefined {
  return /^(module|commonjs)/.exec(reported ?? '')?.[0] as Format | undefined;
}

/**
 * Whether CommonJS is left to `interceptCommonJs`, because it bypasses the `load` hook or would
 * break if the hook returned its source.
 */
function loadHookSkipsCommonJs(): boolean {
  return !hasWorkingSyncHooks() || tsxCompilesCommonJs();
}

/** The query by which `mock.module` of `node:test` asks its own loader for a mock of the file. */
const MOCK_QUERY = /[?&]node-test-mock=/;

/** The file on disk that a URL names. Other loaders may serve `file:` URLs that name none. */
function fileAt(url: string): string | undefined {
  try {
    const file = fileURLToPath(url);
    return statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

export function load(url: string, context: Context, next: Next): unknown {
  const file = url.startsWith('file:') && fileAt(url);
  if (!file) return next(url, context);
  const isRequired = [...(context.conditions ?? [])].includes('require');
  // ts-node would compile this hook's result again, so such a file is left to `compileRequired`.
  if (isRequired && tsNodeFor(file)) return next(url, context);
  const isSkipped = formatOf(context.format) === 'commonjs' && loadHookSkipsCommonJs();
  const code = isSkipped ? undefined : rewrite(file);
  if (!code) return next(url, context);
  const loadRewritten = (): unknown => loadAs(code, file, url, context, next);
  const asksForVariant = url.includes('?') || context.importAttributes?.type;
  return asksForVariant && !MOCK_QUERY.test(url)
    ? variantOr(loadRewritten, file, () => next(url, context))
    : loadRewritten();
}

function loadAs(code: string, file: string, url: string, context: Context, next: Next): unknown {
  const reported = formatOf(context.format);
  // In an imported CommonJS file, Node looks for the exports in this source. ts-node then checks it
  // as if it were TypeScript, before `compileRequired` replaces it.
  const tsNode = reported === 'commonjs' && tsNodeFor(file);
  const source = tsNode
    ? `// @ts-nocheck\n${tsNode.compile(code, file)}`
    : withUnmappedHelpers(compileAs(reported, code, file), file);
  const format = reported ?? formatBySyntax(source);
  // The mock's loader needs the format, which Node may not know for this extension.
  if (MOCK_QUERY.test(url)) return next(url, { ...context, format });
  if (format === 'module') return { format, source, shortCircuit: true };
  if (loadHookSkipsCommonJs()) return next(url, context);
  // The other fields of Node's result are what gives an imported CommonJS file a full `require`.
  return { ...(next(url, { ...context, format }) as object), format, source };
}

function compileRequired(file: string, reported: string | undefined): string | undefined {
  const tsNode = tsxCompilesCommonJs() ? undefined : tsNodeFor(file);
  const code = (tsNode || loadHookSkipsCommonJs()) && rewrite(file);
  if (!code) return undefined;
  const format = formatOf(reported) ?? (tsxCompilesCommonJs() ? 'commonjs' : undefined);
  const compiled = tsNode ? tsNode.compile(code, file) : compileAs(format, code, file);
  return withUnmappedHelpers(compiled, file);
}

let hasWarned = false;

function warnOnce(file: string): undefined {
  if (hasWarned || !wouldRewrite(file)) return;
  hasWarned = true;
  warn(noHookForCommonJs(file));
}

/** Ignores the plug-in's own errors, which must not stop a file that runs without the plug-in. */
function wouldRewrite(file: string): boolean {
  try {
    return !!rewrite(file);
  } catch {
    return false;
  }
}

export function register(): void {
  // Node also runs `--require` on its thread for hooks, where registering would fail or hang.
  // Unlike a worker of the program, that thread has no parent port.
  if (!isMainThread && !parentPort) return;
  requireTransformPeers();
  peer('esbuild');
  process.setSourceMapsEnabled(true);
  if (hasWorkingSyncHooks()) registerHooks?.({ load });
  else modules.register('./loader-hooks.js', import.meta.url);
  interceptCommonJs(registerHooks ? compileRequired : warnOnce);
}
