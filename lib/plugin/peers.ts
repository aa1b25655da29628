// The plug-in's libraries are optional, and are required rather than imported so that it can say which is missing.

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

/** For the thread of Node's asynchronous hooks, where some releases cannot require an ES module. */
export async function importTransformPeers(): Promise<void> {
  for (const name of TRANSFORM_PEERS) loaded[name] = await import(name);
}

/** Fails at set-up, and not at the first file that happens to need one. */
export function requireTransformPeers(): void {
  for (const name of TRANSFORM_PEERS) peer(name);
}
