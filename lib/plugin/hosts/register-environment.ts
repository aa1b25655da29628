// What the hook for Node has to know of Node's releases, of tsx, and of the CommonJS that no hook sees.

import { existsSync } from 'node:fs';
import { createRequire, Module } from 'node:module';

const { cache, extensions } = createRequire(import.meta.url);
const TSX_IN_FLAGS = /(^|[\s=]|node_modules[/\\])tsx($|[\s/\\])/;

/** By major release, the first in which a hook of `registerHooks` does not break CommonJS by being there. */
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

/** tsx's handler for `require` reads files from disk itself, past every hook. */
export function tsxCompilesCommonJs(): boolean {
  // ts-node and its like, which do go through the hooks, have no handler for `.mjs`.
  return '.tsx' in extensions && '.mjs' in extensions;
}

/** The flags show it also for `tsx/esm`, and on the thread where older Nodes run hooks. */
export function isTsxLoaded(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''];
  return tsxCompilesCommonJs() || flags.some((flag) => TSX_IN_FLAGS.test(flag));
}

/** Whether tsx, ts-node or one of their like has taken TypeScript over from Node. */
export function hasTypeScriptCompiler(): boolean {
  return isTsxLoaded() || '.ts' in extensions;
}

interface ModulePrototype {
  _compile(code: string, file: string, format?: string): unknown;
}

/** Offers each required file just before it runs. What `replace` returns runs instead. */
export function interceptCommonJs(
  replace: (file: string, format?: string) => string | undefined,
): void {
  const prototype = Module.prototype as unknown as ModulePrototype;
  const { _compile } = prototype;
  prototype._compile = function (this: Module, code, file, format) {
    // Tools also run text of their own under a file's name, in a module that they have not cached.
    const isLoading = cache[file] === this && existsSync(file);
    return _compile.call(this, (isLoading && replace(file, format)) || code, file, format);
  };
}
