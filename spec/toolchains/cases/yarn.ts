import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { mustExecute, ROOT, scratchFolder, writeFiles } from '../../support/processes.js';
import { CONFIGS } from '../plug-in-hosts.js';
import { neighbour, tool } from '../toolchains.js';
import { installedPackage, offlineCopy } from './offline-packages.js';
import { HERE, HOOKED_TEST, LEGACY, SHOP } from './shared.js';

const NODE_20 = tool('node-20/bin/node');
const YARN = tool('@yarnpkg/cli-dist/bin/yarn.js');
const PEERS = ['unplugin', 'oxc-parser', 'magic-string', 'esbuild'];

let temporary: string | undefined;

/** Yarn leaves an `xfs-*` folder behind for each local package, so it gets a folder that is removed. */
function yarn(cwd, ...args) {
  temporary ??= scratchFolder('yarn-');
  const env = { TMPDIR: temporary, TEMP: temporary };
  return mustExecute(NODE_20, [YARN, ...args], { cwd, env });
}

/** Each hides its manifest, and has nothing for `require`. */
const LIBRARIES = {
  'library/package.json': {
    name: 'library',
    version: '1.0.0',
    type: 'module',
    exports: { import: './index.js' },
    peerDependencies: { 'attribute-handlers': '*' },
  },
  'library/index.js': `${HERE}\nexport { check } from 'attribute-handlers';`,
  'foreign/package.json': {
    name: 'foreign',
    version: '1.0.0',
    type: 'module',
    exports: { import: './index.js' },
  },
  'foreign/index.js': 'export const Other = () => () => {};',
};

async function install(project) {
  // Outside the project, whose node_modules would supply what Yarn does not.
  const cwd = scratchFolder();
  const store = scratchFolder('packages-');
  const resolutions = {};
  const copy = (source) => offlineCopy(source, store, resolutions);
  const dependencies = { 'attribute-handlers': copy(installedPackage(project)) };
  for (const name of PEERS) dependencies[name] = copy(join(ROOT, 'node_modules', name));
  for (const name of ['tsx', 'rollup']) dependencies[name] = copy(tool(name));
  for (const name of ['jest', 'ts-jest', 'typescript', 'jest-util'])
    dependencies[name] = copy(neighbour(name));
  writeFiles(store, LIBRARIES);
  for (const name of ['library', 'foreign']) dependencies[name] = `file:${join(store, name)}`;
  writeFiles(cwd, {
    'package.json': { type: 'module', dependencies, resolutions },
    'yarn.lock': '',
    '.yarnrc.yml': {
      enableNetwork: false,
      enableTelemetry: false,
      enableImmutableInstalls: false,
      globalFolder: join(store, 'yarn'),
    },
    'tsconfig.json': LEGACY,
    'here.ts': HERE,
    'shop.ts': SHOP,
    'main.ts': "import './shop.ts';",
  });
  await yarn(cwd, 'install');
  return cwd;
}

let installed: Promise<string> | undefined;

/** The cases share one installation, and each writes files of other names. */
function inYarnProject(check) {
  return async (project) => {
    installed ??= install(project);
    await check(await installed);
  };
}

/** Runs Node 20 with the options that `yarn node` gives it. */
function yarnNode(cwd, ...args) {
  const loader = pathToFileURL(join(cwd, '.pnp.loader.mjs'));
  const NODE_OPTIONS = `--require "${join(cwd, '.pnp.cjs')}" --experimental-loader ${loader}`;
  return mustExecute(NODE_20, args, { cwd, env: { NODE_OPTIONS } });
}

export const YARN_PNP = {
  'Yarn PnP: register, alone and beside tsx': inYarnProject(async (cwd) => {
    for (const more of [[], ['--import', 'tsx']]) {
      const { lines } = await yarnNode(
        cwd,
        '--import',
        'attribute-handlers/register',
        ...more,
        'shop.ts',
      );
      assert.deepEqual(lines, [`Shop.open ${cwd}/shop.ts:5`]);
    }
  }),

  'Yarn PnP: register still warns of CommonJS on Node 20': inYarnProject(async (cwd) => {
    writeFiles(cwd, {
      'required.cjs':
        "const { ATTR } = require('attribute-handlers');\nATTR({ name: 'Tag', phases: [] })()([]);",
    });
    const { stderr } = await yarnNode(cwd, '-r', 'attribute-handlers/register', 'required.cjs');
    assert.match(stderr, /no hook for CommonJS/);
  }),

  'Yarn PnP: the command with --plugin': inYarnProject(async (cwd) => {
    const args = ['run', 'attribute-handlers', 'list', '--plugin', 'shop.ts'];
    assert.match((await yarn(cwd, ...args)).stdout, /Shop +open .*shop\.ts:5/);
  }),

  'Yarn PnP: the plug-in for esbuild': inYarnProject(async (cwd) => {
    writeFiles(cwd, { 'build.js': CONFIGS['build.js'] });
    await yarnNode(cwd, 'build.js');
    assert.deepEqual((await yarnNode(cwd, 'dist/main.js')).lines, ['Shop.open shop.ts:5']);
  }),

  'Yarn PnP: a library that depends on this package is told from one that does not': inYarnProject(
    async (cwd) => {
      writeFiles(cwd, {
        'stored.js': `import { check, Here } from 'library';
import { Other } from 'foreign';
const use = Here();
use([]);
await check();
console.log(String(() => Other()([])).includes('attributeHandlers'));`,
        'stored-build.js': CONFIGS['build.js'].replace('main.ts', 'stored.js'),
      });
      await yarnNode(cwd, 'stored-build.js');
      const built = await yarnNode(cwd, 'dist/stored.js');
      assert.deepEqual(built.lines, ['main.LEXICAL stored.js:3', 'false']);
      const loaded = await yarnNode(cwd, '--import', 'attribute-handlers/register', 'stored.js');
      assert.deepEqual(loaded.lines, [`main.LEXICAL ${cwd}/stored.js:3`, 'false']);
    },
  ),

  'Yarn PnP: the plug-in for Rollup, which needs unplugin': inYarnProject(async (cwd) => {
    writeFiles(cwd, {
      'plain.js': `${HERE}\nHere()([]);\nawait (await import('attribute-handlers')).check();`,
      'roll.js': `import attributes from 'attribute-handlers/rollup';
import { rollup } from 'rollup';
const bundle = await rollup({ input: 'plain.js', external: 'attribute-handlers', plugins: [attributes()] });
await bundle.write({ file: 'rolled.js' });`,
    });
    await yarnNode(cwd, 'roll.js');
    assert.deepEqual((await yarnNode(cwd, 'rolled.js')).lines, ['main.LEXICAL plain.js:3']);
  }),

  'Yarn PnP: the transformer for Jest finds ts-jest': inYarnProject(async (cwd) => {
    writeFiles(cwd, {
      'jest.config.js': CONFIGS['jest.config.js'],
      'name.ts': "export const name = 'real';",
      'hoisted.test.ts': `import { name } from './name';
declare const jest: any, test: any, expect: any;
jest.mock('./name', () => ({ name: 'mock' }));
test('is mocked', () => expect(name).toBe('mock'));`,
      'named.test.ts': HOOKED_TEST,
    });
    await yarn(cwd, 'run', 'jest', '--cacheDirectory', join(cwd, '.cache'));
  }),
};
