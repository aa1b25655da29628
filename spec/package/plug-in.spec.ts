// The plug-in's corners and errors. The toolchain suite runs it on each host.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import attributes from '../../dist/esbuild.js';
import rollupPlugIn from '../../dist/rollup.js';
import { execute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';
import { installedAlone } from './installations.js';

const HEAD = `import { ATTR, attach, check, definePackage, mark } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
export const Here = ATTR({ name: 'Here' }, (e) => console.log(e.package.name, e.symbol, e.file + ':' + e.line));
`;
const folder = linkedProject({
  'node_modules/library/package.json': {
    main: 'index.js',
    peerDependencies: { 'attribute-handlers': '*' },
  },
  'node_modules/foreign/package.json': {},
});

async function bundleAndRun(files, options = {}) {
  writeFiles(folder, files);
  const shared = {
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'silent',
  };
  await build({
    ...shared,
    absWorkingDir: folder,
    entryPoints: ['main.ts'],
    outfile: 'out.js',
    plugins: [attributes(options)],
  });
  return (await execute(process.execPath, ['out.js'], { cwd: folder })).output
    .split('\n')
    .slice(0, -1);
}

/** What the transform makes of a file, as Rollup would ask. `code` is what an earlier plug-in has made of it. */
function transformed(source, code = source, name = 'one.ts') {
  writeFiles(folder, { [name]: source });
  const { transform } = rollupPlugIn();
  return (transform.handler ?? transform).call({}, code, join(folder, name))?.code;
}

function throwsWith(action, code, ...parts) {
  assert.throws(
    action,
    (error) => error.code === code && parts.every((part) => error.message.includes(part)),
  );
}

test('class expressions are named as the language names them', async () => {
  const main = `${HEAD}const Assigned = class { @Here() a() {} };
const holder = { Held: class { @Here() b() {} } }
const Other = class Own { @Here() c() {} }
export @Here() abstract class After {}
function make() { return class Inner { @Here() d() { return class { plain() {} }; } }; }
make();
await check();`;
  assert.equal(await bundleAndRun({ 'main.ts': main }), [
    'Assigned a main.ts:4',
    'Held b main.ts:5',
    'Own c main.ts:6',
    'After After main.ts:7',
    'Inner d main.ts:8',
  ]);
});

test('mark rebinds for importers, in a block, and through a package', async () => {
  const util = `${HEAD}let calls = 0;
const Util = definePackage('Util');
Util.mark(next, Here(), Memoize());
export function next() { return ++calls; }
export function inner() {
  mark(local, Memoize(),);
  function local() { return ++calls; }
  return [local(), local()];
}
performance.mark('no function');`;
  const main = `import { check } from 'attribute-handlers';
import { inner, next } from './lib/util.ts';
console.log(next(), next(), ...inner());
await check();`;
  assert.equal(await bundleAndRun({ 'lib/util.ts': util, 'main.ts': main }), [
    '1 1 2 2',
    'Util next lib/util.ts:6',
  ]);
});

test('root, include and exclude', async () => {
  const files = { 'main.ts': `${HEAD}Here()([]);\nawait check();` };
  assert.match(
    (await bundleAndRun(files, { root: join(folder, '..') }))[0],
    /^main LEXICAL attribute handlers \w+\/main.ts:4$/,
  );
  for (const options of [{ exclude: '**/main.ts' }, { include: /other/ }]) {
    assert.match((await bundleAndRun(files, options))[0], /out\.js:\d+$/);
  }
});

test('a file is rewritten only if a name in it may be an attribute', () => {
  const decorated = (from) =>
    `import { Tag } from '${from}';\nclass A { @Tag() a() {} }\nTag()(A);`;
  for (const from of ['library', 'library/deep', './own.js', '@/alias', '#internal'])
    assert.ok(transformed(decorated(from)), from);
  assert.ok(transformed("const { Tag } = require('library');\nTag()([]);", undefined, 'one.cjs'));
  const untouched = [
    decorated('foreign'),
    decorated('node:fs'),
    "import { Repo } from './repo.js';\nimport { Tag } from 'foreign';\nconst Own = () => Tag();\nclass A { @Own() a(_: Repo) {} }",
    "import type { Use } from 'attribute-handlers';\nString(1);",
    'this has no decorator, so it is not even parsed',
  ];
  for (const source of untouched) assert.is(transformed(source), undefined, source);
});

test('CommonJS may return at its top level, and an ES module is told so in one sentence', () => {
  const source = "const { Tag } = require('library');\nTag()([]);\nif (module.parent) return;";
  for (const name of ['one.cjs', 'one.js', 'one.cts'])
    assert.match(transformed(source, source, name), '_at(Tag, 2)');
  throwsWith(
    () => transformed(`${HEAD}await import.meta.url; return;`, undefined, 'one.mjs'),
    'SYNTAX_ERROR',
    'body. Correct',
  );
});

test('no line moves', () => {
  const source = `${HEAD}export\ndefault\nclass {\n  @Here(\n    1,\n  )\n  a() {}\n}\n// last`;
  assert.is(transformed(source).split('\n').indexOf('// last'), source.split('\n').length - 1);
});

test('a syntax error, a wrong mark, a wrong order and a bad option each say what to do', () => {
  throwsWith(() => transformed(`${HEAD}\nclass { @Here() }`), 'SYNTAX_ERROR', 'one.ts:5:');
  for (const call of [
    'mark(() => {})',
    'mark(Here)',
    'function f() {} { mark(f); }',
    "definePackage('P').mark(g); const P = definePackage('P'); P.mark(g)",
  ]) {
    throwsWith(() => transformed(HEAD + call), 'BAD_TARGET', 'one.ts:4:', 'same block');
  }
  const source = `${HEAD}class A { @Here() a() {} }`;
  throwsWith(
    () => transformed(source, `${HEAD}class A {} __decorate([Here()], A);`),
    'PLUGIN_ORDER',
    'before',
  );
  throwsWith(
    () => transformed(`${HEAD}type A = 1;\nHere()([]);`, `${HEAD}Here()([]);`),
    'PLUGIN_ORDER',
  );
  throwsWith(() => attributes({ roots: '.' }), 'BAD_OPTION', 'root, include, exclude, hot');
  throwsWith(() => attributes({ include: [1] }), 'BAD_OPTION', 'a glob');
});

test('the command takes --plugin', async () => {
  writeFiles(folder, {
    'app.ts': `${HEAD}mark(f, Memoize());\nfunction f() {}\nclass A { @Here() a() {} }`,
  });
  const command = (...args) =>
    execute(process.execPath, [join(ROOT, 'dist/cli.js'), ...args], { cwd: folder });
  assert.match((await command('check', 'app.ts')).stdout, 'only with the plug-in');
  assert.is(
    (await command('check', 'app.ts', '--plugin')).stdout,
    'OK: 1 declaration, no faults.\n',
  );
  assert.match((await command('list', 'app.ts', '--plugin')).stdout, /^A +a +Here/m);
});

test('without its libraries, each entry point gives the one install command', async () => {
  const cwd = await installedAlone();
  writeFiles(cwd, { 'empty.js': '' });
  const calls = [
    ...['vite', 'esbuild', 'rollup', 'rolldown', 'webpack', 'rspack', 'bun'].map((host) => [
      '-e',
      `require('attribute-handlers/${host}')()`,
    ]),
    ['-e', "require('attribute-handlers/jest').createTransformer()"],
    ['--import', 'attribute-handlers/register', 'empty.js'],
    ['node_modules/attribute-handlers/dist/cli.js', 'check', '--plugin', 'empty.js'],
  ];
  for (const args of calls) {
    const { status, stderr } = await execute(process.execPath, args, {
      cwd,
      env: { NODE_PATH: '' },
    });
    assert.match(stderr, 'npm install -D unplugin oxc-parser magic-string esbuild');
    assert.is.not(status, 0);
  }
});

test('the browser build has no process hooks, and runs the phases', async () => {
  assert.not.match(readFileSync(join(ROOT, 'dist/browser.js'), 'utf8'), /SIGTERM|beforeExit/);
  const main =
    "import { run } from 'attribute-handlers';\nconsole.log(await run(() => process.listenerCount('SIGINT')));";
  assert.equal(await bundleAndRun({ 'main.ts': main }), ['0']);
});

test("a parameter's decorator gets its line", () => {
  assert.match(
    transformed(`${HEAD}class A { a(\n  // the key\n  @Here() id: string) {} }`),
    '_at(Here, 6)',
  );
});

test("a written @Package keeps its hooks, and gets the class's name", async () => {
  const main = `${HEAD}import { attrs, Package } from 'attribute-handlers';
@Package({ modify: () => [] })
class Hooked { @attrs('Free') @Here() a() {} }
await check();`;
  assert.equal(await bundleAndRun({ 'main.ts': main }), ['Hooked a main.ts:6']);
});

test.run();
