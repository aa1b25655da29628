import type { UnpluginBuildContext } from 'unplugin';
import type { Build } from '../build.js';
import type { PluginOptions } from '../options.js';
import { configureBuild, type ModuleContext } from './loader.js';
import { unpluginFor } from './unplugin.js';

/** The shape of a plug-in for webpack and Rspack. */
export interface CompilerPlugin {
  apply(compiler: unknown): void;
}

function hooksFor(build: Build): { beforeModule(context: UnpluginBuildContext): boolean } {
  return {
    beforeModule(context) {
      const native = context.getNativeBuildContext?.() as { loaderContext: ModuleContext };
      return configureBuild(native.loaderContext, build);
    },
  };
}

/** The plug-in for webpack. */
export function webpack(options: PluginOptions = {}): CompilerPlugin {
  return unpluginFor(webpack, options, hooksFor).webpack();
}

/** The plug-in for Rspack. */
export function rspack(options: PluginOptions = {}): CompilerPlugin {
  return unpluginFor(rspack, options, hooksFor).rspack();
}
