// Loads the plug-in's optional peer dependencies. They are required on demand, not imported, so
// that the error can say which is missing.

import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { missingPeer, nodeTooOld } from './messages.js';

interface Peers {
  unplugin: typeof import('unplugin');
  'oxc-parser': typeof import('oxc-parser');
  'magic-string': typeof import('magic-string');
  esbuild: typeof import('esbuild');
}

const require = createRequire(import.meta.url);
const loaded: Partial<Peers> = {};

/** Loads a package that is an ES module by bundling its own files as CommonJS. */
function requireBundled(name: string): unknown {
  const entry = require.resolve(name);
  const meta = { url: pathToFileURL(entry).href, filename: entry, dirname: dirname(entry) };
  const { outputFiles } = peer('esbuild').buildSync({
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'cjs',
    define: { 'import.meta': JSON.stringify(meta) },
    write: false,
    logLevel: 'silent',
  });
  const module = { exports: {} };
  const run = compileFunction(outputFiles[0]?.text ?? '', ['module', 'require'], {
    filename: entry,
  });
  run(module, createRequire(entry));
  return module.exports;
}

function requirePeer<Name extends keyof Peers>(name: Name): Peers[Name] {
  try {
    return require(name);
  } catch (error) {
    // On Node 20, the imports of a required ES module bypass the resolver of Yarn PnP.
    const { code } = error as NodeJS.ErrnoException;
    if (!process.versions.pnp || code !== 'ERR_MODULE_NOT_FOUND') throw error;
    return requireBundled(name) as Peers[Name];
  }
}

export function peer<Name extends keyof Peers>(name: Name): Peers[Name] {
  try {
    loaded[name] ??= requirePeer(name);
    return loaded[name] as Peers[Name];
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_REQUIRE_ESM') throw nodeTooOld();
    throw code === 'MODULE_NOT_FOUND' && message.includes(`'${name}'`) ? missingPeer(name) : error;
  }
}

const TRANSFORM_PEERS = ['oxc-parser', 'magic-string'] as const;

/**
 * Preloads the peers on Node's thread for asynchronous hooks, where some Node releases cannot
 * require an ES module.
 */
export async function importTransformPeers(): Promise<void> {
  for (const name of TRANSFORM_PEERS) loaded[name] = await import(name);
}

/** Reports a missing peer at set-up, instead of at the first file that needs it. */
export function requireTransformPeers(): void {
  for (const name of TRANSFORM_PEERS) peer(name);
}
