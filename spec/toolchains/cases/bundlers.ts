import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import esbuild from 'esbuild';
import { execute, mustExecute, writeFiles } from '../../support/processes.js';
import { link } from '../../support/projects.js';
import { configure } from '../plug-in-hosts.js';
import { NEWEST_NODE, tool } from '../toolchains.js';
import { HERE, node, SHOP, TELLS_DIALECT, WITH_REFERENCES } from './shared.js';

/** `arrange` gets our plug-in, and gives esbuild's options. */
async function withEsbuild(cwd, files, arrange) {
  writeFiles(cwd, { 'here.ts': HERE, ...files });
  const ours = createRequire(join(cwd, 'package.json'))('attribute-handlers/esbuild')();
  const { warnings } = await esbuild.build({
    ...{ absWorkingDir: cwd, entryPoints: [Object.keys(files)[0]], outfile: 'out.js' },
    ...{ bundle: true, packages: 'external', format: 'esm', target: 'es2022', logLevel: 'silent' },
    ...arrange(ours),
  });
  const { lines } = await execute(process.execPath, ['out.js'], { cwd });
  return { lines, warnings: warnings.map(({ text }) => text) };
}

function loadingShop(change) {
  const load = ({ path }) => ({ contents: change(readFileSync(path, 'utf8')), loader: 'ts' });
  return { name: 'other', setup: ({ onLoad }) => onLoad({ filter: /shop\.ts$/ }, load) };
}

const renaming = () => loadingShop((source) => source.replace('open', 'renamed'));
const NAMED_SHOP = SHOP.replace('{ check }', '{ check, Package }').replace(
  'export class',
  "export @Package('Shop') class",
);

export const BUNDLERS = {
  async 'esbuild: a later plug-in that loads the file applies too'(cwd) {
    const arrange = (ours) => ({ plugins: [ours, renaming()] });
    assert.deepEqual(await withEsbuild(cwd, { 'shop.ts': SHOP }, arrange), {
      lines: ['Shop.renamed shop.ts:5'],
      warnings: [],
    });
  },

  async 'esbuild: an earlier plug-in that loads the file gets a warning'(cwd) {
    const arrange = (ours) => ({ plugins: [renaming(), ours] });
    const { lines, warnings } = await withEsbuild(cwd, { 'shop.ts': NAMED_SHOP }, arrange);
    assert.match(lines[0], /^Shop\.renamed /);
    assert.equal(warnings.filter((text) => /shop\.ts.*plug-in first/.test(text)).length, 1);
    assert.equal(warnings.length, 1);
  },

  async 'esbuild: a later plug-in that compiles the file gets a warning'(cwd) {
    const compile = (source) =>
      esbuild.transformSync(source, { loader: 'ts', target: 'es2022' }).code;
    const arrange = (ours) => ({ plugins: [ours, loadingShop(compile)] });
    const { lines, warnings } = await withEsbuild(cwd, { 'shop.ts': NAMED_SHOP }, arrange);
    assert.match(lines[0], /^Shop\.open /);
    assert.match(warnings.join(), /^The plug-in other compiles .*shop\.ts/);
  },

  async 'esbuild: the loader option is kept'(cwd) {
    const files = {
      'view.js': `import { check } from 'attribute-handlers';
import { Here } from './here.ts';
import text from './shop.text.ts';
Here()([]);
await check();
console.log(<b />, text.length);`,
      'shop.text.ts': SHOP,
    };
    const loader = { '.js': 'jsx', '.text.ts': 'text' };
    const arrange = (ours) => ({ plugins: [ours], loader, jsxFactory: 'String' });
    const { lines } = await withEsbuild(cwd, files, arrange);
    assert.deepEqual(lines, ['main.LEXICAL view.js:4', `b ${SHOP.length}`]);
  },

  async 'Rollup: with @rollup/plugin-typescript, the error says what works'(cwd) {
    // A copy, so that it finds a TypeScript with the API that it needs.
    cpSync(tool('@rollup/plugin-typescript'), join(cwd, 'node_modules/plugin-typescript'), {
      recursive: true,
    });
    link(cwd, 'typescript', tool('typescript-5'));
    for (const name of ['resolve', 'tslib']) link(cwd, name, tool(name));
    writeFiles(cwd, {
      'here.ts': HERE,
      'shop.ts': SHOP.replace('here.ts', 'here.js'),
      'tsconfig.json': { compilerOptions: { target: 'es2022', noCheck: true, types: [] } },
      'rollup.config.js': `import attributes from 'attribute-handlers/rollup';
import typescript from 'plugin-typescript';
export default { input: 'shop.ts', plugins: [attributes(), typescript()] };`,
    });
    const args = [tool('rollup/dist/bin/rollup'), '-c', '--forceExit'];
    const { status, stderr } = await execute(process.execPath, args, { cwd });
    assert.match(stderr, /shop\.ts from disk.*rollup-plugin-esbuild instead/);
    assert.equal(status, 1);
  },

  async 'tsdown: a library keeps its declarations, and has exact places'(cwd) {
    configure(cwd, 'tsdown.config.js');
    writeFiles(cwd, {
      'package.json': { type: 'module', dependencies: { 'attribute-handlers': '*' } },
      'tsconfig.json': { compilerOptions: { declaration: true, isolatedDeclarations: true } },
      'here.ts': HERE.replace('const Here', 'const Here: any'),
      'main.ts': SHOP.replace(') {}', '): void {}').replace('checked', 'checked: Promise<void>'),
    });
    await mustExecute(NEWEST_NODE, [tool('tsdown/dist/run.mjs'), '--dts'], { cwd });
    assert.deepEqual((await node(cwd, 'dist/main.js')).lines, ['Shop.open main.ts:5']);
    const declarations = readFileSync(join(cwd, 'dist/main.d.ts'), 'utf8');
    assert.match(declarations, /open\(_\?: TakesUpALine\): void/);
    assert.doesNotMatch(declarations, /attributeHandlers/);
  },

  async "Rolldown: the dialect is that of the file's project"(cwd) {
    writeFiles(cwd, {
      ...WITH_REFERENCES,
      'src/told.ts': TELLS_DIALECT,
      'other/tsconfig.json': {},
      'other/told.ts': TELLS_DIALECT,
      'main.js': "import './src/told.ts';\nimport './other/told.ts';",
      'rolldown.config.js': `import attributes from 'attribute-handlers/rolldown';
export default { input: 'main.js', external: 'attribute-handlers', output: { dir: 'dist' }, plugins: [attributes()] };`,
    });
    await mustExecute(NEWEST_NODE, [tool('rolldown/bin/cli.mjs'), '-c'], { cwd });
    assert.deepEqual((await node(cwd, 'dist/main.js')).lines, ['legacy', 'standard']);
  },
};
