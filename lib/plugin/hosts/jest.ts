import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compile } from '../compile.js';
import { HELPER_PREFIX } from '../helpers.js';
import { cannotHoist } from '../messages.js';
import { requireTransformPeers } from '../peers.js';
import { composeMaps, mapForCoverage, sourceMapOf, withInlineMap } from '../source-maps.js';
import { transform } from '../transform.js';
import { type CompilerOptions, optionsOrPathOfProject } from '../tsconfig.js';

interface JestOptions {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
  supportsStaticESM: boolean;
}

interface Transformer {
  process(source: string, file: string, options: JestOptions): { code: string };
  getCacheKey(source: string, file: string, options: JestOptions): string;
}

const HOISTED_CALL = /^\s*jest\s*\.(un)?mock\(/m;

function compilerOptionsFor(file: string): CompilerOptions | string {
  return optionsOrPathOfProject(file, process.env.TSX_TSCONFIG_PATH);
}

const withEsbuild: Transformer = {
  process(source, file, { supportsStaticESM }) {
    if (!supportsStaticESM && HOISTED_CALL.test(source)) throw cannotHoist(file);
    const rewritten = transform(source, file);
    const code = rewritten ? withInlineMap(rewritten.code, mapForCoverage(rewritten)) : source;
    const format = supportsStaticESM ? 'esm' : 'cjs';
    const supported = { 'dynamic-import': supportsStaticESM };
    return { code: compile(code, file, compilerOptionsFor(file), { format, supported }) };
  },
  getCacheKey(source, file, { configString, instrument, supportsStaticESM }) {
    const options = compilerOptionsFor(file);
    const tsconfig = typeof options === 'string' ? readFileSync(options, 'utf8') : options;
    const settings = [configString, instrument, supportsStaticESM, tsconfig];
    const parts = [rewrite(source, file), file, ...settings];
    return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  },
};

function rewrite(source: string, file: string): string {
  return transform(source, file)?.code ?? source;
}

function canResolve(require: NodeJS.Require, name: string): boolean {
  try {
    require.resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Preferred to esbuild if installed: ts-jest hoists `jest.mock` and emits decorator metadata. */
function withTsJest(rootDir: string, config: unknown): Transformer | undefined {
  const require = createRequire(join(rootDir, 'package.json'));
  if (!canResolve(require, 'ts-jest')) return undefined;
  const tsJest: Transformer = require('ts-jest').default.createTransformer(config);
  return {
    process(source, file, options) {
      const rewritten = transform(source, file);
      if (!rewritten) return tsJest.process(source, file, options);
      let compiled = tsJest.process(rewritten.code, file, options);
      // Without `isolatedModules`, ts-jest reads a file that is new to it from disk, and ignores the
      // text that it is given. The second time it takes that text.
      if (!compiled.code.includes(HELPER_PREFIX))
        compiled = tsJest.process(rewritten.code, file, options);
      const compilerMap = sourceMapOf(compiled.code, file);
      if (!compilerMap) return compiled;
      return {
        code: withInlineMap(compiled.code, composeMaps(compilerMap, mapForCoverage(rewritten))),
      };
    },
    getCacheKey: (source, file, options) =>
      tsJest.getCacheKey(rewrite(source, file), file, options),
  };
}

/** The transformer for Jest. Its options go to ts-jest. */
export const jest = {
  createTransformer(config?: unknown): Transformer {
    requireTransformPeers();
    let chosen: Transformer | undefined;
    const choose = ({ config: { rootDir } }: JestOptions): Transformer => {
      chosen ??= withTsJest(rootDir, config) ?? withEsbuild;
      return chosen;
    };
    return {
      process: (source, file, options) => choose(options).process(source, file, options),
      getCacheKey: (source, file, options) => choose(options).getCacheKey(source, file, options),
    };
  },
};
