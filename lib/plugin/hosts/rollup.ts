import type { PluginOptions } from '../options.js';
import { throughUnplugin } from './through-unplugin.js';

/** The plug-in for Rollup. Put it before the one that compiles TypeScript. */
export function rollup(options: PluginOptions = {}): { name: string } {
  return throughUnplugin(rollup, options).rollup();
}
