// For the Node hook: detects Node's release and other loaders such as tsx, and intercepts the
// CommonJS files that no `load` hook sees.

import { existsSync } from 'node:fs';
import { createRequire, Module } from 'node:module';

const { cache, extensions } = createRequire(import.meta.url);
const TSX_IN_FLAGS = /(^|[\s=]|node_modules[/\\])tsx($|[\s/\\])/;

/**
 * For each major version of Node, the first release in which merely having a `registerHooks` hook
 * does not break CommonJS.
 */
const FIRST_WORKING_RELEASE: Record<number, string> = {
  22: '22.22.3',
  24: '24.11.1',
  25: '25.1.0',
};

export function hasWorkingSyncHooks(): boolean {
  const { node } = process.versions;
  const first = FIRST_WORKING_RELEASE[Number.parseInt(node, 10)] ?? '26.0.0';
  return node.localeCompare(first, 'en', { numeric: true }) >= 0;
}

/** tsx's `require` handler reads files from disk itself, bypassing every hook. */
export function tsxCompilesCommonJs(): boolean {
  // ts-node and similar loaders, which do go through the hooks, have no handler for `.mjs`.
  return '.tsx' in extensions && '.mjs' in extensions;
}

/** Also checks Node's flags, which reveal `tsx/esm`, and tsx on an older Node's hooks thread. */
export function isTsxLoaded(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''];
  return tsxCompilesCommonJs() || flags.some((flag) => TSX_IN_FLAGS.test(flag));
}

/** Whether tsx, ts-node or a similar loader handles TypeScript instead of Node. */
export function hasTypeScriptCompiler(): boolean {
  return isTsxLoaded() || '.ts' in extensions;
}

interface TsNode {
  ignored(file: string): boolean;
  compile(code: string, file: string): string;
}

/** ts-node's compiler, if ts-node is loaded and compiles this file when it is required. */
export function tsNodeFor(file: string): TsNode | undefined {
  const tsNode: TsNode | undefined = Reflect.get(process, Symbol.for('ts-node.register.instance'));
  return tsNode && !tsNode.ignored(file) ? tsNode : undefined;
}

interface ModulePrototype {
  _compile(code: string, file: string, format?: string): unknown;
}

/** Calls `replace` just before each required file runs. Any code that it returns runs instead. */
export function interceptCommonJs(
  replace: (file: string, format?: string) => string | undefined,
): void {
  const prototype = Module.prototype as unknown as ModulePrototype;
  const { _compile } = prototype;
  prototype._compile = function (this: Module, code, file, format) {
    // Some tools run their own code under a file's name, in an uncached module. That is left alone.
    const isLoading = cache[file] === this && existsSync(file);
    return _compile.call(this, (isLoading && replace(file, format)) || code, file, format);
  };
}
