import { resolve } from 'node:path';
import { RUNTIME } from '../../setup/plugin-key.js';
import { compileDecorators, hasDecorators } from '../compile.js';
import { COMPONENT_FILE } from '../components.js';
import type { PluginOptions } from '../options.js';
import { fileFilter, fileOf, SOURCE_FILE, scriptFilter } from '../paths.js';
import { peer } from '../peers.js';
import { PLUGIN_NAME, unpluginFor } from './unplugin.js';

interface DevServer {
  watcher: { on(event: 'unlink', listener: (file: string) => void): unknown };
}

/** Compiles standard decorators. Runs after Vite's own compiler, which leaves them in. */
function decoratorCompilerPlugin(options: PluginOptions): { name: string; transform: unknown } {
  peer('esbuild');
  const isIncluded = fileFilter(options);
  return {
    name: `${PLUGIN_NAME}:decorators`,
    transform(code: string, id: string) {
      // The script of a Vue file has its extension at the end of the query.
      const name = [fileOf(id), id].find((each) => SOURCE_FILE.test(each) && isIncluded(each));
      return name && hasDecorators(code, name) ? compileDecorators(code, name, 'jsx') : undefined;
    },
  };
}

/**
 * The same for a script that Vue's plug-in has put in the module of the file itself, as it does
 * under the dev server. That plug-in may be listed after ours.
 */
function vueDecoratorCompilerPlugin(options: PluginOptions): { name: string } {
  const isIncluded = scriptFilter(options);
  const plugin = {
    name: `${PLUGIN_NAME}:vue-decorators`,
    enforce: 'post',
    transform(code: string, id: string) {
      const isVue = COMPONENT_FILE.test(id) && (isIncluded(id, 'ts') || isIncluded(id, 'js'));
      return isVue && hasDecorators(code, `${id}.js`)
        ? compileDecorators(code, id, 'jsx')
        : undefined;
    },
  };
  return plugin;
}

/** The plug-ins for Vite and Vitest. */
export function vite(options: PluginOptions = {}): { name: string }[] {
  const transformPlugin = unpluginFor(vite, options, (build) => ({
    vite: {
      // A worker is bundled separately, with only the plug-ins that are named here.
      config: () => ({ worker: { plugins: () => vite(options) } }),
      configResolved({ root, command }: { root: string; command: string }) {
        build.root = root;
        build.seesComponents = true;
        build.isBundle = command === 'build';
        build.isDevServer = command === 'serve' && !process.env.VITEST;
        build.hasViteHot = build.isDevServer;
      },
      // `ssrLoadModule` runs modules in this process, and never reports their removal.
      configureServer({ watcher }: DevServer) {
        watcher.on('unlink', (file) => Reflect.get(globalThis, RUNTIME)?.dropModule(resolve(file)));
      },
    },
  }));
  return [
    transformPlugin.vite(),
    decoratorCompilerPlugin(options),
    vueDecoratorCompilerPlugin(options),
  ];
}
