import assert from 'node:assert/strict';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { link } from '../../support/projects.js';
import { neighbour, tool } from '../toolchains.js';
import { HERE, LEGACY, NODES } from './shared.js';

const REGISTER = 'attribute-handlers/register';

const INJECTED = `import 'reflect-metadata';
import { check } from 'attribute-handlers';
import { Here } from './here.js';
class Db {}
export class Shop {
  @Here() open(_db: Db) {}
}
console.log(Reflect.getMetadata('design:paramtypes', Shop.prototype, 'open')?.[0].name);
check();`;

function withMetadata(cwd, manifest) {
  link(cwd, 'reflect-metadata', neighbour('reflect-metadata'));
  const options = {
    module: 'node16',
    strict: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    types: [],
  };
  writeFiles(cwd, {
    'package.json': manifest,
    'tsconfig.json': {
      compilerOptions: { ...LEGACY.compilerOptions, ...options },
      'ts-node': { experimentalResolver: true },
    },
    'here.ts': HERE,
    'main.ts': INJECTED,
  });
}

function tsNodeCase(version, manifest, flags) {
  return async (cwd) => {
    withMetadata(cwd, manifest);
    const env = { TS_NODE_COMPILER: tool('typescript-5') };
    const { lines, stderr } = await mustExecute(NODES[version], [...flags, 'main.ts'], {
      cwd,
      env,
    });
    assert.deepEqual(lines, ['Db', `Shop.open ${cwd}/main.ts:6`]);
    assert.doesNotMatch(stderr, /attribute-handlers:/);
  };
}

const BEFORE_TS_NODE = ['-r', REGISTER, '-r', tool('ts-node/register')];
const AFTER_TS_NODE = ['-r', tool('ts-node/register'), '-r', REGISTER];

export const TS_NODE = {
  'register before ts-node keeps metadata, Node 22': tsNodeCase(22, {}, BEFORE_TS_NODE),
  'register before ts-node keeps metadata, Node 22.15': tsNodeCase(22.15, {}, BEFORE_TS_NODE),
  'register after ts-node keeps metadata, Node 26': tsNodeCase(
    26,
    { type: 'commonjs' },
    AFTER_TS_NODE,
  ),
  'register by --import beside ts-node keeps metadata, Node 24': tsNodeCase(
    24,
    { type: 'commonjs' },
    ['--import', REGISTER, '-r', tool('ts-node/register')],
  ),

  async 'register: an ES module imports by name from a file that ts-node compiles'(cwd) {
    withMetadata(cwd, { type: 'commonjs' });
    writeFiles(cwd, { 'named.mjs': "import { Shop } from './main.ts';\nconsole.log(Shop.name);" });
    const env = { TS_NODE_COMPILER: tool('typescript-5') };
    const { lines } = await mustExecute(NODES[24], [...AFTER_TS_NODE, 'named.mjs'], { cwd, env });
    assert.deepEqual(lines, ['Db', `Shop.open ${cwd}/main.ts:6`, 'Shop']);
  },

  async 'register: where it compiles and so drops metadata, it warns once'(cwd) {
    withMetadata(cwd, { type: 'module' });
    writeFiles(cwd, {
      'here.js': HERE,
      'other.ts': INJECTED,
      'both.js': "import './main.ts';\nimport './other.ts';",
    });
    const warningsOf = async (version, ...flags) => {
      const { stderr } = await mustExecute(
        NODES[version],
        ['--import', REGISTER, ...flags, 'both.js'],
        { cwd },
      );
      return stderr.match(/^attribute-handlers: .*emitDecoratorMetadata/gm) ?? [];
    };
    assert.equal((await warningsOf(20)).length, 1);
    assert.equal((await warningsOf(24)).length, 1);
    // tsx emits no metadata either, so nothing is lost.
    assert.equal((await warningsOf(24, '--import', 'tsx')).length, 0);
  },
};
