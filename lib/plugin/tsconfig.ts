// The compiler options that a host would use for a file, with `extends` resolved.

import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { nearestFile } from './nearest-file.js';

/** Lists only the options that the plug-in reads. The others are passed on to esbuild. */
export interface CompilerOptions {
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
}

function read(path: string): TsConfigResult {
  return { path: resolve(path), config: parseTsconfig(resolve(path)) };
}

function includes(project: TsConfigResult, file: string): boolean {
  return !!createFilesMatcher(project)(file);
}

/** A project and all its direct and indirect `references`, each once. */
function withReferences(first: TsConfigResult): TsConfigResult[] {
  const projects = new Map([[resolve(first.path), first]]);
  for (const [path, { config }] of projects) {
    for (const reference of config.references ?? []) {
      const target = resolve(dirname(path), reference.path);
      const file = target.endsWith('.json') ? target : join(target, 'tsconfig.json');
      // A reference may not be generated yet, or be left out of a deployment.
      if (!projects.has(file) && existsSync(file)) projects.set(file, read(file));
    }
  }
  return [...projects.values()];
}

/**
 * Picks the options as an editor does: from the given or nearest tsconfig, unless the file belongs
 * to one of that tsconfig's `references`.
 */
export function optionsOfProject(file: string, tsconfig?: string): CompilerOptions {
  const nearest = tsconfig ? read(tsconfig) : getTsconfig(dirname(file));
  if (!nearest) return {};
  const owner = includes(nearest, file)
    ? nearest
    : withReferences(nearest).find((project) => includes(project, file));
  return (owner ?? nearest).config.compilerOptions ?? {};
}

/**
 * Like `optionsOfProject`, but gives the tsconfig's path if its `extends` cannot be resolved, as in
 * an install without dev dependencies. esbuild can read such a file, and uses the rest of it.
 */
export function optionsOrPathOfProject(file: string, tsconfig?: string): CompilerOptions | string {
  try {
    return optionsOfProject(file, tsconfig);
  } catch (error) {
    const path = tsconfig ?? nearestFile(dirname(file), 'tsconfig.json');
    if (!path) throw error;
    return resolve(path);
  }
}

// tsx looks for its tsconfig in the working folder at start-up. A program may change folder later.
const START_FOLDER = process.cwd();

/** tsx has one tsconfig for the whole program, and applies it only to the files that it includes. */
export function optionsOfTsx(file: string): CompilerOptions {
  const given = process.env.TSX_TSCONFIG_PATH;
  const project = given ? read(resolve(START_FOLDER, given)) : getTsconfig(START_FOLDER);
  return (project && includes(project, file) && project.config.compilerOptions) || {};
}
