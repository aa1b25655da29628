// How each toolchain compiles and runs a program, in a folder that has the program and a tsconfig.json.

import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { execute, mustExecute, writeFiles } from '../support/processes.js';
import { runInChromium } from './chromium.js';

export const tool = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

// ts-jest does not install beside TypeScript 7.
export const neighbour = (path) => tool(`../../neighbours/node_modules/${path}`);

export const NEWEST_NODE = tool('node/bin/node');
const BOTH = ['standard', 'legacy'];

function runOutput({ cwd, name }, node = process.execPath) {
  return execute(node, ['--enable-source-maps', `out/${name}.js`], { cwd });
}

async function compileWithTsc({ cwd, name }, compiler, compilerOptions = {}) {
  const tsconfig = {
    extends: './tsconfig.json',
    compilerOptions,
    include: [],
    files: [`${name}.ts`],
  };
  writeFiles(cwd, { 'one.json': tsconfig });
  await mustExecute(process.execPath, [tool(`${compiler}/bin/tsc`), '-p', 'one.json'], { cwd });
}

function withTsc(compiler) {
  return (job) => compileWithTsc(job, compiler).then(() => runOutput(job));
}

function withTransform(transform) {
  return async (job) => {
    const file = join(job.cwd, `${job.name}.ts`);
    const { code } = await transform(file, job.dialect === 'legacy');
    writeFiles(job.cwd, { [`out/${job.name}.js`]: code });
    return runOutput(job);
  };
}

function transformWithSwc(file, isLegacy) {
  const transform = isLegacy ? { legacyDecorator: true } : { decoratorVersion: '2023-11' };
  const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
  return swc.transformFile(file, { jsc, sourceMaps: 'inline' });
}

function transformWithBabel(file, isLegacy) {
  const decorators = [
    tool('@babel/plugin-proposal-decorators'),
    { version: isLegacy ? 'legacy' : '2023-11' },
  ];
  const properties = isLegacy ? [tool('@babel/plugin-transform-class-properties')] : [];
  // Presets run last to first, and the types have to go before the decorators do.
  const presets = [
    { plugins: [decorators, ...properties] },
    [tool('@babel/preset-typescript'), { allowDeclareFields: true }],
  ];
  return babel.transformFileAsync(file, { presets, sourceMaps: 'inline', sourceFileName: file });
}

function bundle({ cwd, name }, options) {
  const entryPoints = [`${name}.ts`];
  const shared = {
    bundle: true,
    format: 'esm',
    target: 'es2022',
    outdir: 'out',
    logLevel: 'silent',
  };
  return esbuild.build({ ...shared, absWorkingDir: cwd, entryPoints, ...options });
}

async function withVite(job) {
  const args = ['build', '--ssr', `${job.name}.ts`, '--outDir', 'out', '--sourcemap'];
  await mustExecute(NEWEST_NODE, [tool('vite/bin/vite.js'), ...args], { cwd: job.cwd });
  return runOutput(job);
}

export function vitestIn(cwd, config = 'export default {};') {
  writeFiles(cwd, { 'vite.config.js': config });
  return execute(NEWEST_NODE, [tool('vitest/vitest.mjs'), 'run', '--globals'], {
    cwd,
    env: { NO_COLOR: '1' },
  });
}

function withVitest(job) {
  const spec = `test('runs', async () => {
    const logged = new Promise((resolve) => { console.log = resolve; });
    await import('./${job.name}.ts');
    process.stdout.write('\\n' + await logged + '\\n');
  }, 60_000);`;
  writeFiles(job.cwd, { 'program.test.js': spec });
  return vitestIn(job.cwd);
}

async function withRequire(job) {
  writeFiles(job.cwd, { 'package.json': { type: 'commonjs' } });
  await compileWithTsc(job, 'typescript');
  return runOutput(job);
}

/** With ts-jest, unless there is a jest.config.js, to which `more` is added. */
export async function jestIn(cwd, more = {}) {
  const file = join(cwd, 'jest.config.js');
  const own = existsSync(file) && (await import(pathToFileURL(file).href)).default;
  const config = { ...(own || { transform: { '\\.ts$': neighbour('ts-jest') } }), ...more };
  rmSync(file, { force: true });
  writeFiles(cwd, { 'package.json': { jest: config } });
  return execute(process.execPath, [neighbour('jest/bin/jest.js')], { cwd });
}

function withJest({ cwd, name }) {
  const spec = `test('runs', async () => {
    const logged = new Promise((resolve) => { console.log = resolve; });
    require('./${name}.ts');
    process.stdout.write('\\n' + await logged + '\\n');
  }, 60_000);`;
  writeFiles(cwd, { 'program.test.js': spec });
  return jestIn(cwd);
}

async function withChromium(job) {
  const { outputFiles } = await bundle(job, { minify: true, write: false });
  return runInChromium(outputFiles[0].text);
}

function direct(command, ...flags) {
  const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' };
  return ({ cwd, name }) => execute(command, [...flags, `${name}.ts`], { cwd, env });
}

/** The programs about stopping, for each runtime that has a process of its own. */
const STOPS = ['signal', 'crash', 'scopes'];

export const TOOLCHAINS = [
  ['tsc 7', BOTH, withTsc('typescript')],
  ['tsc 5.9', BOTH, withTsc('typescript-5')],
  ['tsx', BOTH, direct(process.execPath, tool('tsx/dist/cli.mjs')), STOPS],
  [
    'esbuild',
    BOTH,
    (job) => bundle(job, { platform: 'node', sourcemap: true }).then(() => runOutput(job)),
  ],
  ['swc', BOTH, withTransform(transformWithSwc)],
  ['Babel', BOTH, withTransform(transformWithBabel)],
  ['Vite', ['legacy'], withVite],
  ['Vitest', ['legacy'], withVitest],
  ['Jest', BOTH, withJest],
  ['Bun', BOTH, direct(tool('.bin/bun')), STOPS],
  [
    'Deno',
    BOTH,
    direct(tool('.bin/deno'), 'run', '--allow-env', '--allow-read', '--allow-run'),
    STOPS,
  ],
  ['Node type stripping', ['none'], direct(NEWEST_NODE), [...STOPS, 'newest']],
  ['require()', BOTH, withRequire],
  ['Chromium, minified', BOTH, withChromium],
];
