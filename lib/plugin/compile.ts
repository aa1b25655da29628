import { dirname, extname } from 'node:path';
import type { BuildOptions } from 'esbuild';
import { peer } from './peers.js';
import { DECORATOR } from './quick-test.js';
import { parse } from './transform.js';
import type { CompilerOptions } from './tsconfig.js';
import { walk } from './walk.js';

export type Language = 'js' | 'jsx' | 'ts' | 'tsx';

export function languageOf(file: string): Language {
  return extname(file).replace(/^\.[cm]?/, '') as Language;
}

/**
 * Compiles a file for the running Node, with the given options or the tsconfig at the given path.
 * An inline source map in `code` is carried over.
 */
export function compile(
  code: string,
  file: string,
  tsconfig: CompilerOptions | string,
  { supported, ...options }: Pick<BuildOptions, 'format' | 'define' | 'supported'>,
): string {
  const { outputFiles } = peer('esbuild').buildSync({
    ...options,
    stdin: {
      contents: code,
      sourcefile: file,
      loader: languageOf(file),
      resolveDir: dirname(file),
    },
    ...(typeof tsconfig === 'string'
      ? { tsconfig }
      : { tsconfigRaw: { compilerOptions: tsconfig } }),
    outfile: `${file}.js`,
    write: false,
    platform: 'node',
    target: `node${process.versions.node}`,
    supported: { ...supported, decorators: false },
    keepNames: true,
    sourcemap: 'inline',
    logLevel: 'silent',
  });
  return outputFiles[0]?.text ?? '';
}

export function hasDecorators(code: string, file: string): boolean {
  if (!DECORATOR.test(code)) return false;
  let isFound = false;
  walk(parse(code, file), ({ type }) => {
    isFound ||= type === 'Decorator';
    return undefined;
  });
  return isFound;
}

/** Compiles standard decorators, for hosts whose own compiler cannot. JSX is left to the host. */
export async function compileDecorators(
  code: string,
  file: string,
  loader: Language,
  compilerOptions: CompilerOptions = {},
): Promise<{ code: string; map: string }> {
  const result = await peer('esbuild').transform(code, {
    loader,
    jsx: 'preserve',
    sourcefile: file,
    sourcemap: true,
    supported: { decorators: false },
    tsconfigRaw: { compilerOptions },
  });
  return { code: result.code, map: result.map };
}
