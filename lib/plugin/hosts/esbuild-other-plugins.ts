// Works with the other plug-ins in an esbuild build. esbuild takes a file from the first plug-in
// whose `onLoad` returns it, and tells no plug-in that the others were skipped.

import { resolve } from 'node:path';
import type {
  BuildOptions,
  OnLoadArgs,
  OnLoadOptions,
  OnLoadResult,
  PartialMessage,
  Plugin,
  PluginBuild,
} from 'esbuild';

type Load = Parameters<PluginBuild['onLoad']>[1];

type Loader = [pluginName: string, OnLoadOptions, Load];

/** Keyed by a build's options, since one plug-in object may serve several builds at once. */
const loadersOf = new WeakMap<BuildOptions, Map<Plugin, Loader[]>>();
const patchedPlugins = new WeakSet<Plugin>();

/** Patches a plug-in's `setup`, so that its `onLoad` callbacks are recorded in `loadersOf`. */
function recordLoaders(plugin: Plugin): void {
  if (patchedPlugins.has(plugin)) return;
  patchedPlugins.add(plugin);
  const { name, setup } = plugin;
  Reflect.set(plugin, 'setup', (host: PluginBuild) => {
    const loaders: Loader[] = [];
    loadersOf.get(host.initialOptions)?.set(plugin, loaders);
    const onLoad: PluginBuild['onLoad'] = (options, load) => {
      loaders.push([name, options, load]);
      host.onLoad(options, load);
    };
    return setup({ ...host, onLoad });
  });
}

/** Names the plug-in in its result's messages, which esbuild would otherwise credit to this one. */
function creditedTo(pluginName: string, result: OnLoadResult): OnLoadResult {
  const credit = (message: PartialMessage): PartialMessage => ({ pluginName, ...message });
  const { errors, warnings } = result;
  return { pluginName, ...result, errors: errors?.map(credit), warnings: warnings?.map(credit) };
}

/**
 * Returns a function that loads a file through the `later` plug-ins, as esbuild would. Must be
 * called before they are set up.
 */
export function delegateLoading(
  { initialOptions }: PluginBuild,
  later: Plugin[],
): (args: OnLoadArgs) => Promise<OnLoadResult | undefined> {
  // A build may have this plug-in more than once, and then they share the record.
  const byPlugin = loadersOf.get(initialOptions) ?? new Map<Plugin, Loader[]>();
  loadersOf.set(initialOptions, byPlugin);
  later.forEach(recordLoaders);
  return async (args) => {
    const loaders = later.flatMap((plugin) => byPlugin.get(plugin) ?? []);
    for (const [pluginName, { filter, namespace }, load] of loaders) {
      if ((namespace && namespace !== args.namespace) || args.path.search(filter) < 0) continue;
      const result = await load(args);
      // esbuild stops at the first result. If that has no contents, it reads the file itself.
      if (result) return creditedTo(pluginName, result);
    }
    return undefined;
  };
}

/** At the end of each build, reports the warning that `warningFor` returns for each input file. */
export function warnAboutInputs(
  { initialOptions, onEnd }: PluginBuild,
  warningFor: (file: string) => string | undefined,
): void {
  initialOptions.metafile = true;
  onEnd(({ metafile }) => {
    const files = Object.keys(metafile?.inputs ?? {}).map((input) =>
      resolve(initialOptions.absWorkingDir ?? '.', input),
    );
    return { warnings: files.flatMap((file) => warningFor(file) ?? []).map((text) => ({ text })) };
  });
}
