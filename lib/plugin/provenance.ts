// Classifies an import specifier by whether its module may export attributes.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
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

function provenanceOfPackage(name: string, folder: string): Provenance {
  const manifest = nearestFile(folder, `node_modules/${name}/package.json`);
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
  const provenance = provenanceCache.get(key) ?? provenanceOfPackage(name, dirname(file));
  provenanceCache.set(key, provenance);
  return provenance;
}
