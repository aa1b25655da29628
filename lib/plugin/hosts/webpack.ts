import type { Build } from '../build.js';
import type { PluginOptions } from '../options.js';
import { throughUnplugin } from './through-unplugin.js';

/** What webpack and Rspack take for a plug-in. */
export interface CompilerPlugin {
  apply(compiler: unknown): void;
}

function learnFrom(build: Build): (compiler: { context: string }) => void {
  return ({ context }) => {
    build.root = context;
    // The command of either's dev server sets it.
    build.isDevServer = !!process.env.WEBPACK_SERVE;
    build.isBundle = !build.isDevServer;
  };
}

/** The plug-in for webpack. */
export function webpack(options: PluginOptions = {}): CompilerPlugin {
  return throughUnplugin(webpack, options, (build) => ({ webpack: learnFrom(build) })).webpack();
}

/** The plug-in for Rspack. */
export function rspack(options: PluginOptions = {}): CompilerPlugin {
  return throughUnplugin(rspack, options, (build) => ({ rspack: learnFrom(build) })).rspack();
}
