import { compiledFromDisk } from '../messages.js';
import type { PluginOptions } from '../options.js';
import { throughUnplugin } from './through-unplugin.js';

/** The plug-in for Rollup. Put it before the one that compiles TypeScript. */
export function rollup(options: PluginOptions = {}): { name: string } {
  return throughUnplugin(rollup, options, (build) => ({
    rollup: {
      buildStart({ plugins }: { plugins: { name: string }[] }) {
        if (plugins.some(({ name }) => name === 'typescript')) build.wrongOrder = compiledFromDisk;
      },
    },
  })).rollup();
}
