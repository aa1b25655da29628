// unplugin's adapter does not work under `--preload`.

import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { Build } from '../build.js';
import { loaderOf } from '../compile.js';
import type { PluginOptions } from '../options.js';
import { checkPluginOptions, IN_NODE_MODULES, SOURCE_FILE } from '../options.js';
import type { SetUpPlugin } from './esbuild.js';
import { PLUGIN_NAME } from './through-unplugin.js';

declare const Bun: { Glob: new (pattern: string) => { match(path: string): boolean } };

interface Builder {
  /** Only `Bun.build` has one. */
  config?: { root?: string };
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => object | undefined): void;
}

/** At run time a plug-in must answer for each file that it asks for, and Bun takes every answer for an ES module. */
const AT_RUN_TIME = /^(?!.*[/\\]node_modules[/\\]).*\.(m?ts|[jt]sx|mjs)$/;

function matches(patterns: PluginOptions['include'], file: string): boolean {
  return [patterns ?? []].flat().some((pattern) => {
    if (typeof pattern !== 'string') return file.search(pattern) >= 0;
    return [file, relative('.', file)].some((path) => new Bun.Glob(pattern).match(path));
  });
}

/** The plug-in for `Bun.build` and `Bun.plugin`. */
export function bun(options: PluginOptions = {}): SetUpPlugin {
  checkPluginOptions(bun, options);
  const { include = SOURCE_FILE, exclude = IN_NODE_MODULES } = options;
  function setup(builder: Builder): void {
    const build = new Build(options);
    build.isBundle = !!builder.config;
    build.root = builder.config?.root ?? build.root;
    builder.onLoad({ filter: build.isBundle ? SOURCE_FILE : AT_RUN_TIME }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const isIncluded = matches(include, path) && !matches(exclude, path);
      const result = isIncluded ? build.transform(source, path) : undefined;
      if (!result && build.isBundle) return undefined;
      return { contents: result?.code ?? source, loader: loaderOf(path) };
    });
  }
  return { name: PLUGIN_NAME, setup };
}
