import { resolve } from 'node:path';
import { RUNTIME } from '../../injected/key.js';
import type { PluginOptions } from '../options.js';
import { SOURCE_FILE } from '../options.js';
import { peer } from '../peers.js';
import { DECORATOR, parse } from '../transform.js';
import { walk } from '../walk.js';
import { fileFilter, PLUGIN_NAME, throughUnplugin } from './through-unplugin.js';

interface DevServer {
  watcher: { on(event: 'unlink', listener: (file: string) => void): unknown };
}

function hasDecorators(code: string, file: string): boolean {
  if (!SOURCE_FILE.test(file) || !DECORATOR.test(code)) return false;
  let isFound = false;
  walk(parse(code, file), ({ type }) => {
    isFound ||= type === 'Decorator';
    return undefined;
  });
  return isFound;
}

/** Vite's own compiler has run by now, and has left standard decorators in. */
async function compileDecorators(
  code: string,
  file: string,
): Promise<{ code: string; map: string } | undefined> {
  if (!hasDecorators(code, file)) return undefined;
  const options = { loader: 'jsx', jsx: 'preserve', sourcefile: file, sourcemap: true } as const;
  return peer('esbuild').transform(code, { ...options, supported: { decorators: false } });
}

/** The plug-ins for Vite and Vitest. */
export function vite(options: PluginOptions = {}): { name: string }[] {
  const injecting = throughUnplugin(vite, options, (build) => ({
    vite: {
      configResolved({ root, command }: { root: string; command: string }) {
        build.root = root;
        build.isBundle = command === 'build';
        build.isDevServer = command === 'serve' && !process.env.VITEST;
        build.hasViteHot = build.isDevServer;
      },
      // `ssrLoadModule` runs modules in this process, and never tells them that they have gone.
      configureServer({ watcher }: DevServer) {
        watcher.on('unlink', (file) => Reflect.get(globalThis, RUNTIME)?.dropModule(resolve(file)));
      },
    },
  }));
  peer('esbuild');
  const compiling = {
    name: `${PLUGIN_NAME}:decorators`,
    transform: { filter: fileFilter(options), handler: compileDecorators },
  };
  return [injecting.vite(), compiling];
}
