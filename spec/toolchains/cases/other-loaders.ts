// `register` beside other loaders.
import assert from 'node:assert/strict';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { HERE, NODES, SHOP } from './shared.js';

const REGISTER = 'attribute-handlers/register';

const LOADER = `import * as modules from 'node:module';
import * as hooks from './hooks.js';
if (modules.registerHooks) modules.registerHooks(hooks);
else modules.register('./hooks.js', import.meta.url);`;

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

  async 'register: a query is left to the loader that answers it with the text of the file'(cwd) {
    writeFiles(cwd, {
      'here.ts': HERE,
      'shop.ts': SHOP,
      'hooks.js': `import { readFileSync } from 'node:fs';
export const load = (url, context, next) => url.endsWith('?raw')
  ? { format: 'module', source: 'export default ' + JSON.stringify(readFileSync(new URL(url), 'utf8')), shortCircuit: true }
  : next(url, context);`,
      'loader.js': LOADER,
      'main.js': `import text from './shop.ts?raw';
console.log(text.length);
await (await import('./shop.ts?again')).checked;`,
    });
    for (const [version, ...more] of [
      [20],
      [20, '--import', 'tsx'],
      [24],
      [24, '--import', 'tsx'],
    ]) {
      const args = [...more, '--import', './loader.js', '--import', REGISTER, 'main.js'];
      const { lines } = await mustExecute(NODES[version], args, { cwd });
      assert.deepEqual(lines, [`${SHOP.length}`, `Shop.open ${cwd}/shop.ts:5`]);
    }
  },

  async 'register: a file URL that is not on disk is left to the loader that serves it'(cwd) {
    writeFiles(cwd, {
      'hooks.js': `export const resolve = (specifier, context, next) =>
  specifier.includes('virtual') ? { url: new URL(specifier, context.parentURL).href, shortCircuit: true } : next(specifier, context);
export const load = (url, context, next) =>
  url.includes('virtual') ? { format: 'module', source: 'console.log("served")', shortCircuit: true } : next(url, context);`,
      'loader.js': LOADER,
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
