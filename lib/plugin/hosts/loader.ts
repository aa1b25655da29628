import { inspect } from 'node:util';
import { Build } from '../build.js';
import { checkPluginOptions, type PluginOptions } from '../options.js';
import { composeMaps } from '../source-maps.js';

/** What webpack, Rspack and Turbopack tell a loader about the build and the module. */
export interface ModuleContext {
  rootContext: string;
  /** Whether the build has hot module replacement. */
  hot?: boolean;
  _compiler?: { watchMode?: boolean };
  _module?: { type?: string };
}

interface LoaderContext extends ModuleContext {
  resourcePath: string;
  getOptions(): PluginOptions;
  callback(error: null, code: string, map?: object | string): void;
}

/**
 * Copies the context's settings to `build`. Returns false for a file that is imported as text or as
 * an asset.
 */
export function configureBuild(context: ModuleContext, build: Build): boolean {
  build.root = context.rootContext;
  // WEBPACK_SERVE is no use here, because merely importing the dev server sets it.
  build.isDevServer = !!(context.hot && context._compiler?.watchMode);
  build.isBundle = !build.isDevServer;
  return !context._module?.type?.startsWith('asset');
}

/** One `Build` per set of options, kept because it remembers which files had declarations. */
const builds = new Map<string, Build>();

function buildFor(options: PluginOptions): Build {
  checkPluginOptions(loader, options);
  const key = inspect(options, { maxArrayLength: null });
  const build = builds.get(key) ?? new Build(options);
  builds.set(key, build);
  return build;
}

/** The transform as a webpack-style loader, for Turbopack. */
export function loader(this: LoaderContext, source: string, map?: object | string): void {
  const build = buildFor(this.getOptions());
  const result = configureBuild(this, build) && build.transform(source, this.resourcePath);
  if (!result) {
    this.callback(null, source, map);
    return;
  }
  const earlier = map && typeof map === 'object' ? JSON.stringify(map) : map;
  this.callback(null, result.code, JSON.parse(composeMaps(result.map.toString(), earlier)));
}
