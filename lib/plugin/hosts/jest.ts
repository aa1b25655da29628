import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compile } from '../compile.js';
import { cannotHoist } from '../messages.js';
import { nearestFile } from '../nearest-file.js';
import { requireTransformPeers } from '../peers.js';
import { transform } from '../transform.js';

interface JestOptions {
  config: { rootDir: string };
  configString: string;
  supportsStaticESM: boolean;
}

interface Transformer {
  process(source: string, file: string, options: JestOptions): { code: string };
  getCacheKey(source: string, file: string, options: JestOptions): string;
}

const HOISTED_CALL = /^\s*jest\s*\.(un)?mock\(/m;

const withEsbuild: Transformer = {
  process(source, file, { supportsStaticESM }) {
    if (!supportsStaticESM && HOISTED_CALL.test(source)) throw cannotHoist(file);
    return {
      code: compile(source, file, transform(source, file), supportsStaticESM ? 'esm' : 'cjs'),
    };
  },
  getCacheKey(source, file, { configString, supportsStaticESM }) {
    const tsconfig = nearestFile(dirname(file), 'tsconfig.json');
    const parts = [
      rewrite(source, file),
      file,
      configString,
      supportsStaticESM,
      tsconfig && readFileSync(tsconfig, 'utf8'),
    ];
    return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  },
};

function rewrite(source: string, file: string): string {
  return transform(source, file)?.code ?? source;
}

/** ts-jest also moves `jest.mock` up and emits decorator metadata, so it compiles wherever it is installed. */
function withTsJest(rootDir: string, config: unknown): Transformer | undefined {
  const require = createRequire(join(rootDir, 'package.json'));
  if (!nearestFile(rootDir, 'node_modules/ts-jest/package.json')) return undefined;
  const tsJest: Transformer = require('ts-jest').default.createTransformer(config);
  return {
    process: (source, file, options) => tsJest.process(rewrite(source, file), file, options),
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
