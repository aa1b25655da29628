// The unplugin adapter that Vite, webpack and Rspack build on, and the plug-in for Rollup.

import type { UnpluginBuildContext, UnpluginInstance, UnpluginOptions } from 'unplugin';
import type { AnyFunction } from '../../core/types/model.js';
import { Build } from '../build.js';
import { compiledFromDisk } from '../messages.js';
import { checkPluginOptions, type PluginOptions } from '../options.js';
import { peer } from '../peers.js';

export const PLUGIN_NAME = 'attribute-handlers';

interface Hooks extends Partial<UnpluginOptions> {
  /**
   * Called before each module, for a host whose settings are only available then. Returning false
   * skips the module.
   */
  beforeModule?(context: UnpluginBuildContext): boolean;
}

/** Wraps the transform with unplugin. `hooksFor` returns the hooks that configure the `Build`. */
export function unpluginFor(
  callee: AnyFunction,
  options: PluginOptions,
  hooksFor: (build: Build) => Hooks,
): UnpluginInstance<undefined, false> {
  checkPluginOptions(callee, options);
  return peer('unplugin').createUnplugin<undefined, false>(() => {
    const build = new Build(options);
    const { beforeModule = () => true, ...hooks } = hooksFor(build);
    return {
      name: PLUGIN_NAME,
      enforce: 'pre',
      transformInclude: (id) => build.shouldTransform(id),
      transform(code, id) {
        const result = beforeModule(this) ? build.transform(code, id) : undefined;
        return result && { ...result };
      },
      ...hooks,
    };
  });
}

/** The plug-in for Rollup. Put it before the plug-in that compiles TypeScript. */
export function rollup(options: PluginOptions = {}): { name: string } {
  return unpluginFor(rollup, options, (build) => ({
    rollup: {
      buildStart({ plugins }: { plugins: { name: string }[] }) {
        if (plugins.some(({ name }) => name === 'typescript'))
          build.wrongOrderError = compiledFromDisk;
      },
    },
  })).rollup();
}
