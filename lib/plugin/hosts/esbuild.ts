import type { PluginOptions } from '../options.js';
import { SOURCE_FILE } from '../options.js';
import { throughUnplugin } from './through-unplugin.js';

/** What esbuild and Bun take for a plug-in. */
export interface SetUpPlugin {
  name: string;
  setup(build: unknown): void | Promise<void>;
}

/** The plug-in for esbuild. */
export function esbuild(options: PluginOptions = {}): SetUpPlugin {
  return throughUnplugin(esbuild, options, (build) => ({
    esbuild: {
      onLoadFilter: SOURCE_FILE,
      config({ absWorkingDir }) {
        build.root = absWorkingDir ?? build.root;
      },
    },
  })).esbuild() as SetUpPlugin;
}
