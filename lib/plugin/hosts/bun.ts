// Uses Bun's API directly, because unplugin's adapter does not work under `--preload`.

import { readFileSync } from 'node:fs';
import { Build } from '../build.js';
import { languageOf } from '../compile.js';
import { checkPluginOptions, type PluginOptions } from '../options.js';
import { SOURCE_FILE } from '../paths.js';
import type { SetUpPlugin } from './esbuild.js';
import { PLUGIN_NAME } from './unplugin.js';

interface Builder {
  /** Present under `Bun.build`, absent under `Bun.plugin`. */
  config?: { root?: string };
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => object | undefined): void;
}

/**
 * Leaves out files that may be CommonJS. At run time a plug-in must return contents for every file
 * that its filter matches, and Bun treats all such contents as an ES module.
 */
const RUN_TIME_FILES = /^(?!.*[/\\]node_modules[/\\]).*\.(m?ts|[jt]sx|mjs)$/;

/** The plug-in for `Bun.build` and `Bun.plugin`. */
export function bun(options: PluginOptions = {}): SetUpPlugin {
  checkPluginOptions(bun, options);
  function setup(builder: Builder): void {
    const build = new Build(options);
    build.isBundle = !!builder.config;
    build.root = builder.config?.root ?? build.root;
    builder.onLoad({ filter: build.isBundle ? SOURCE_FILE : RUN_TIME_FILES }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const result = build.transform(source, path);
      if (!result && build.isBundle) return undefined;
      return { contents: result?.code ?? source, loader: languageOf(path) };
    });
  }
  return { name: PLUGIN_NAME, setup };
}
