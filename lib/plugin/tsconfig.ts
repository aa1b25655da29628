// The compiler options that a host would use for a file, with `extends` resolved.

import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from 'get-tsconfig';

/** Of the many, the one that the plug-in reads itself. */
export interface CompilerOptions {
  experimentalDecorators?: boolean;
}

function read(path: string): TsConfigResult {
  return { path: resolve(path), config: parseTsconfig(resolve(path)) };
}

function includes(project: TsConfigResult, file: string): boolean {
  return !!createFilesMatcher(project)(file);
}

/** This project and all that it refers to, each once. */
function withReferences(first: TsConfigResult): TsConfigResult[] {
  const projects = new Map([[resolve(first.path), first]]);
  for (const [path, { config }] of projects) {
    for (const reference of config.references ?? []) {
      const target = resolve(dirname(path), reference.path);
      const file = target.endsWith('.json') ? target : join(target, 'tsconfig.json');
      if (!projects.has(file)) projects.set(file, read(file));
    }
  }
  return [...projects.values()];
}

/** As an editor has it: the given or nearest tsconfig, unless the file belongs to one of its references. */
export function optionsOfProject(file: string, tsconfig?: string): CompilerOptions {
  const nearest = tsconfig ? read(tsconfig) : getTsconfig(dirname(file));
  if (!nearest) return {};
  const owner = includes(nearest, file)
    ? nearest
    : withReferences(nearest).find((project) => includes(project, file));
  return (owner ?? nearest).config.compilerOptions ?? {};
}

// The working folder at start-up, when tsx looks for its tsconfig. A program may leave it later.
const START_FOLDER = process.cwd();

/** tsx has one tsconfig for the whole program, and applies it only to the files that it includes. */
export function optionsOfTsx(file: string): CompilerOptions {
  const given = process.env.TSX_TSCONFIG_PATH;
  const project = given ? read(resolve(START_FOLDER, given)) : getTsconfig(START_FOLDER);
  return (project && includes(project, file) && project.config.compilerOptions) || {};
}
