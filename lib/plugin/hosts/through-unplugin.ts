import type { UnpluginInstance, UnpluginOptions } from 'unplugin';
import type { AnyFunction } from '../../types/model.js';
import { Build } from '../build.js';
import type { PluginOptions } from '../options.js';
import { checkPluginOptions, IN_NODE_MODULES, SOURCE_FILE } from '../options.js';
import { peer } from '../peers.js';
import type { Rewritten } from '../transform.js';

export const PLUGIN_NAME = 'attribute-handlers';

export function fileFilter({ include = SOURCE_FILE, exclude = IN_NODE_MODULES }: PluginOptions): {
  id: Pick<PluginOptions, 'include' | 'exclude'>;
} {
  return { id: { include, exclude } };
}

/** The transform as unplugin's plug-in. `hooksFor` gives those through which a host tells about itself. */
export function throughUnplugin(
  callee: AnyFunction,
  options: PluginOptions,
  hooksFor: (build: Build) => Partial<UnpluginOptions> = () => ({}),
): UnpluginInstance<undefined, false> {
  checkPluginOptions(callee, options);
  const build = new Build(options);
  function handler(
    code: string,
    file: string,
  ): { code: string; map: Rewritten['map'] } | undefined {
    const result = build.transform(code, file);
    return result && { ...result };
  }
  return peer('unplugin').createUnplugin<undefined, false>(() => ({
    name: PLUGIN_NAME,
    enforce: 'pre',
    transform: { filter: fileFilter(options), handler },
    ...hooksFor(build),
  }));
}
