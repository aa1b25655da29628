// Loads the plug-in's optional peer dependencies. They are required on demand, not imported, so
// that the error can say which is missing.

import { createRequire } from 'node:module';
import { missingPeer, nodeTooOld } from './messages.js';

interface Peers {
  unplugin: typeof import('unplugin');
  'oxc-parser': typeof import('oxc-parser');
  'magic-string': typeof import('magic-string');
  esbuild: typeof import('esbuild');
}

const require = createRequire(import.meta.url);
const loaded: Partial<Peers> = {};

export function peer<Name extends keyof Peers>(name: Name): Peers[Name] {
  try {
    loaded[name] ??= require(name);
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
