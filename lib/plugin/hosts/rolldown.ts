import { resolve } from 'node:path';
import { Build } from '../build.js';
import { compileDecorators, hasDecorators, languageOf } from '../compile.js';
import { checkPluginOptions, type PluginOptions } from '../options.js';
import { fileOf } from '../paths.js';
import { peer } from '../peers.js';
import { composeMaps } from '../source-maps.js';
import { type CompilerOptions, optionsOfProject } from '../tsconfig.js';
import { PLUGIN_NAME } from './unplugin.js';

interface InputOptions {
  cwd?: string;
  tsconfig?: boolean | string;
  transform?: { decorator?: { legacy?: boolean } };
}

function compilerOptionsFor(file: string, input: InputOptions): CompilerOptions {
  const { cwd = '.', tsconfig = true, transform } = input;
  const given = typeof tsconfig === 'string' ? resolve(cwd, tsconfig) : undefined;
  const options = tsconfig ? optionsOfProject(file, given) : {};
  const experimentalDecorators = transform?.decorator?.legacy ?? options.experimentalDecorators;
  return { ...options, experimentalDecorators };
}

/** The plug-in for Rolldown and tsdown. */
export function rolldown(options: PluginOptions = {}): { name: string } {
  checkPluginOptions(rolldown, options);
  peer('esbuild');
  const build = new Build(options);
  let input: InputOptions = {};
  const plugin = {
    name: PLUGIN_NAME,
    options(given: InputOptions): void {
      input = given;
      build.root = given.cwd ?? build.root;
    },
    async transform(source: string, id: string, { moduleType }: { moduleType: string }) {
      if (!build.shouldTransform(id) || !/^[jt]sx?$/.test(moduleType)) return undefined;
      const file = fileOf(id);
      const rewritten = build.transform(source, id);
      const result = rewritten && { code: rewritten.code, map: rewritten.map.toString() };
      if (!hasDecorators(source, file)) return result;
      // Rolldown's own compiler runs after every plug-in, and knows only legacy decorators.
      const compilerOptions = compilerOptionsFor(file, input);
      if (compilerOptions.experimentalDecorators) return result;
      const compiled = await compileDecorators(
        result?.code ?? source,
        file,
        languageOf(file),
        compilerOptions,
      );
      return { code: compiled.code, map: composeMaps(compiled.map, result?.map) };
    },
  };
  return plugin;
}
