import { dirname, extname } from 'node:path';
import { nearestFile } from './nearest-file.js';
import { peer } from './peers.js';
import type { Rewritten } from './transform.js';

export function loaderOf(file: string): 'js' | 'jsx' | 'ts' | 'tsx' {
  return extname(file).replace(/^\.[cm]?/, '') as ReturnType<typeof loaderOf>;
}

/** The file as Node can run it, with a map that leads back through the rewriting to its source. */
export function compile(
  source: string,
  file: string,
  rewritten: Rewritten | undefined,
  format: 'esm' | 'cjs',
): string {
  const contents = rewritten
    ? `${rewritten.code}\n//# sourceMappingURL=${rewritten.map.toUrl()}`
    : source;
  const folder = dirname(file);
  const { outputFiles } = peer('esbuild').buildSync({
    stdin: { contents, sourcefile: file, loader: loaderOf(file), resolveDir: folder },
    tsconfig: process.env.TSX_TSCONFIG_PATH ?? nearestFile(folder, 'tsconfig.json'),
    outfile: `${file}.js`,
    write: false,
    format,
    platform: 'node',
    target: `node${process.versions.node}`,
    supported: { decorators: false, 'dynamic-import': format === 'esm' },
    keepNames: true,
    sourcemap: 'inline',
    logLevel: 'silent',
  });
  return outputFiles[0]?.text ?? '';
}
