// The hook for Node's module loader. It reads each file from disk, because what another loader hands on
// may be compiled already.

import { readFileSync } from 'node:fs';
import * as modules from 'node:module';
import { fileURLToPath } from 'node:url';
import { compile } from '../compile.js';
import { IN_NODE_MODULES, SOURCE_FILE } from '../options.js';
import { peer, requireTransformPeers } from '../peers.js';
import { transform } from '../transform.js';

interface Loaded {
  format: string;
  source: string;
  shortCircuit: true;
}

interface Context {
  format?: string | null;
}

type Next = (url: string, context: Context) => unknown;

const { registerHooks } = modules as { registerHooks?(hooks: { load: typeof load }): void };

function rewrittenModule(url: string, { format }: Context): Loaded | undefined {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!SOURCE_FILE.test(file) || IN_NODE_MODULES.test(file)) return undefined;
  const isCommonJs = format?.startsWith('commonjs') ?? /\.c[jt]s$/.test(file);
  // Before `registerHooks`, only a private API reaches what is required.
  if (isCommonJs && !registerHooks) return undefined;
  const source = readFileSync(file, 'utf8');
  const rewritten = transform(source, file);
  if (!rewritten) return undefined;
  const compiled = compile(source, file, rewritten, isCommonJs ? 'cjs' : 'esm');
  return { format: isCommonJs ? 'commonjs' : 'module', source: compiled, shortCircuit: true };
}

export function load(url: string, context: Context, next: Next): unknown {
  return rewrittenModule(url, context) ?? next(url, context);
}

export function register(): void {
  requireTransformPeers();
  peer('esbuild');
  process.setSourceMapsEnabled(true);
  if (registerHooks) registerHooks({ load });
  else modules.register('./loader-hooks.js', import.meta.url);
}
