// `register` beside other loaders.
import assert from 'node:assert/strict';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { HERE, NODES, SHOP } from './shared.js';

const REGISTER = 'attribute-handlers/register';

export const OTHER_LOADERS = {
  async 'register: mock.module replaces a file that has attributes'(cwd) {
    writeFiles(cwd, {
      'here.ts': HERE,
      'shop.ts': SHOP,
      'plain.js': `${HERE}\nHere()([]);\nexport const Shop = 'real';`,
      'main.js': `import { mock } from 'node:test';
for (const file of ['./shop.ts', './plain.js']) {
  const mocked = mock.module(file, { namedExports: { Shop: 'mock' } });
  console.log((await import(file)).Shop);
  mocked.restore();
}
await (await import('./shop.ts?again')).checked;`,
    });
    for (const [version, ...more] of [[20], [22.15], [22], [22, '--import', 'tsx'], [24], [26]]) {
      const args = ['--experimental-test-module-mocks', ...more, '--import', REGISTER, 'main.js'];
      const { lines } = await mustExecute(NODES[version], args, { cwd });
      assert.deepEqual(
        lines,
        ['mock', 'mock', `Shop.open ${cwd}/shop.ts:5`],
        `Node ${version}: ${lines}`,
      );
    }
  },

  async 'register: a file URL that is not on disk is left to the loader that serves it'(cwd) {
    writeFiles(cwd, {
      'hooks.js': `export const resolve = (specifier, context, next) =>
  specifier.includes('virtual') ? { url: new URL(specifier, context.parentURL).href, shortCircuit: true } : next(specifier, context);
export const load = (url, context, next) =>
  url.includes('virtual') ? { format: 'module', source: 'console.log("served")', shortCircuit: true } : next(url, context);`,
      'loader.js': `import * as modules from 'node:module';
import * as hooks from './hooks.js';
if (modules.registerHooks) modules.registerHooks(hooks);
else modules.register('./hooks.js', import.meta.url);`,
      'virtual-folder.js/kept': '',
      'main.js':
        "import './virtual.ts';\nimport './main.js/virtual.js';\nimport './virtual-folder.js';\nimport 'file://elsewhere/virtual.js';",
    });
    for (const version of [20, 24]) {
      const args = ['--import', './loader.js', '--import', REGISTER, 'main.js'];
      const { lines } = await mustExecute(NODES[version], args, { cwd });
      assert.deepEqual(lines, Array(4).fill('served'));
    }
  },
};
