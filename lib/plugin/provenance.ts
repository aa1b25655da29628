// Classifies an import specifier by whether its module may export attributes.

import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin, Module } from 'node:module';
import { dirname } from 'node:path';
import { nearestFile } from './nearest-file.js';

/**
 * - `ours`: from this package.
 * - `library`: from a package that depends on it.
 * - `unknown`: from another file of the program.
 * - `foreign`: from anywhere else.
 */
export type Provenance = 'ours' | 'library' | 'unknown' | 'foreign';

export const PACKAGE_NAME = 'attribute-handlers';
const provenanceCache = new Map<string, Provenance>();

interface PnpApi {
  resolveToUnqualified(request: string, issuer: string): string | null;
}

/**
 * The manifest of the package that a file gets by this name. `require.resolve` would not do, since
 * a package's `exports` may hide its manifest, and may have nothing for `require`.
 */
function manifestOf(name: string, file: string): string | undefined {
  const request = `${name}/package.json`;
  try {
    const pnp: PnpApi | undefined = Reflect.get(Module, 'findPnpApi')?.(file);
    const manifest = pnp?.resolveToUnqualified(request, file);
    if (manifest && existsSync(manifest)) return manifest;
  } catch {
    // Yarn PnP throws for a name that is not among the dependencies.
  }
  return nearestFile(dirname(file), `node_modules/${request}`);
}

function provenanceOfPackage(name: string, file: string): Provenance {
  const manifest = manifestOf(name, file);
  // A package name that is not installed is taken to be a path alias.
  if (!manifest) return 'unknown';
  const text = readFileSync(manifest, 'utf8');
  if (!text.includes(PACKAGE_NAME)) return 'foreign';
  const { dependencies, peerDependencies, devDependencies } = JSON.parse(text.trim());
  return PACKAGE_NAME in { ...dependencies, ...peerDependencies, ...devDependencies }
    ? 'library'
    : 'foreign';
}

export function provenanceOf(specifier: string, file: string): Provenance {
  if (isBuiltin(specifier)) return 'foreign';
  const [name] = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier) ?? [];
  if (!name) return 'unknown';
  if (name === PACKAGE_NAME) return 'ours';
  const key = `${name} ${dirname(file)}`;
  const provenance = provenanceCache.get(key) ?? provenanceOfPackage(name, file);
  provenanceCache.set(key, provenance);
  return provenance;
}
