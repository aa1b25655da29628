import { existsSync, readFileSync } from 'node:fs';
import type { BuildOptions, Loader, OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild';
import { Build, isAlreadyCompiled } from '../build.js';
import { languageOf } from '../compile.js';
import { compiledByAnother, loadedByAnother } from '../messages.js';
import { checkPluginOptions, type PluginOptions } from '../options.js';
import { composeMaps, sourceMapOf, withInlineMap } from '../source-maps.js';
import type { Rewritten } from '../transform.js';
import { delegateLoading, warnAboutInputs } from './esbuild-other-plugins.js';
import { PLUGIN_NAME } from './unplugin.js';

/** The shape of a plug-in for esbuild and Bun. */
export interface SetUpPlugin {
  name: string;
  setup(build: unknown): void | Promise<void>;
}

/** Used instead of `SOURCE_FILE`, because esbuild's filters run in Go, which has no look-behind. */
const SCRIPT = /\.[cm]?[jt]sx?$/;
const CODE_LOADER = /^([jt]sx?|default)$/;

/** The esbuild loader for a file. The longest matching extension in the `loader` option wins. */
function loaderOf(file: string, { loader = {} }: BuildOptions): Loader {
  const fitting = Object.keys(loader).filter((extension) => file.endsWith(extension));
  const [longest = ''] = fitting.sort((a, b) => b.length - a.length);
  return loader[longest] ?? languageOf(file);
}

function contentsOf({ code, map }: Rewritten, source: string, file: string): string {
  return withInlineMap(code, composeMaps(map.toString(), sourceMapOf(source, file)));
}

/** Rewrites the contents that another plug-in has loaded, or warns if it has compiled them. */
function rewriteLoaded(build: Build, file: string, loaded: OnLoadResult): OnLoadResult {
  if (loaded.contents === undefined || !CODE_LOADER.test(loaded.loader ?? 'js')) return loaded;
  const code = Buffer.from(loaded.contents).toString();
  if (isAlreadyCompiled(code, file)) {
    const text = compiledByAnother(file, loaded.pluginName ?? '');
    return { ...loaded, warnings: [...(loaded.warnings ?? []), { text, pluginName: PLUGIN_NAME }] };
  }
  const result = build.transform(code, file);
  return result ? { ...loaded, contents: contentsOf(result, code, file) } : loaded;
}

/** Whether a plug-in has loaded the file as it is on disk, rather than code that it made from it. */
function isVerbatim(file: string, { contents }: OnLoadResult): boolean {
  return contents !== undefined && readFileSync(file).equals(Buffer.from(contents));
}

/** The parts of a result without contents that esbuild acts on. */
function reportsOf(loaded: OnLoadResult = {}): OnLoadResult {
  const { pluginName, errors, warnings, watchFiles, watchDirs } = loaded;
  return { pluginName, errors, warnings, watchFiles, watchDirs };
}

function setUp(host: PluginBuild, build: Build): void {
  const { initialOptions } = host;
  const { plugins = [], absWorkingDir } = initialOptions;
  build.root = absWorkingDir ?? build.root;
  const position = plugins.findIndex(({ name }) => name === PLUGIN_NAME);
  // If this plug-in is wrapped in one of another name, the later plug-ins cannot be identified.
  const later = position < 0 ? [] : plugins.slice(position + 1);
  // A second use of this plug-in is among them, and would hand each file to itself for ever.
  const others = later.filter(({ name }) => name !== PLUGIN_NAME);
  const loadWithLaterPlugins = delegateLoading(host, others);
  const seen = new Set<string>();

  function rewriteFile(file: string): OnLoadResult | undefined {
    if (!build.shouldTransform(file) || !existsSync(file)) return undefined;
    const loader = loaderOf(file, initialOptions);
    if (!CODE_LOADER.test(loader)) return undefined;
    const source = readFileSync(file, 'utf8');
    const result = build.transform(source, file);
    return result && { contents: contentsOf(result, source, file), loader };
  }

  host.onLoad({ filter: SCRIPT }, async (args: OnLoadArgs) => {
    const { path } = args;
    const isInFileNamespace = args.namespace === 'file';
    if (isInFileNamespace) seen.add(path);
    const own = args.with.type ? undefined : rewriteFile(path);
    if (!own) return undefined;
    const loaded = await loadWithLaterPlugins(args);
    if (isInFileNamespace && loaded?.contents === undefined)
      return { ...reportsOf(loaded), ...own };
    if (!loaded) return undefined;
    // A resolver, such as that for Yarn PnP, may keep ordinary files in a namespace of its own.
    return isInFileNamespace || isVerbatim(path, loaded)
      ? rewriteLoaded(build, path, loaded)
      : loaded;
  });
  if (position <= 0) return;
  warnAboutInputs(host, (file) =>
    !seen.has(file) && rewriteFile(file) ? loadedByAnother(file) : undefined,
  );
}

/** The plug-in for esbuild. */
export function esbuild(options: PluginOptions = {}): SetUpPlugin {
  checkPluginOptions(esbuild, options);
  return { name: PLUGIN_NAME, setup: (host: PluginBuild) => setUp(host, new Build(options)) };
}
