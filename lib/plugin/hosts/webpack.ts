import type { UnpluginBuildContext } from 'unplugin';
import type { Build } from '../build.js';
import type { PluginOptions } from '../options.js';
import { learnFrom, type ModuleContext } from './loader.js';
import { throughUnplugin } from './through-unplugin.js';

/** What webpack and Rspack take for a plug-in. */
export interface CompilerPlugin {
  apply(compiler: unknown): void;
}

function hooksFor(build: Build): { beforeModule(context: UnpluginBuildContext): boolean } {
  return {
    beforeModule(context) {
      const native = context.getNativeBuildContext?.() as { loaderContext: ModuleContext };
      return learnFrom(native.loaderContext, build);
    },
  };
}

/** The plug-in for webpack. */
export function webpack(options: PluginOptions = {}): CompilerPlugin {
  return throughUnplugin(webpack, options, hooksFor).webpack();
}

/** The plug-in for Rspack. */
export function rspack(options: PluginOptions = {}): CompilerPlugin {
  return throughUnplugin(rspack, options, hooksFor).rspack();
}
