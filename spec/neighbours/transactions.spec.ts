import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf, TSCONFIG } from '../docs/samples.js';
import { execute, ROOT } from '../support/processes.js';
import { link, runInProject } from '../support/projects.js';
import { compile, project } from './project.js';

const cwd = project('transactions', {
  ...filesOf('docs/recipes/transactions.md'),
  'package.json': { type: 'module' },
  'tsconfig.json': TSCONFIG,
});
for (const name of ['tsx', 'uvu']) link(cwd, name, join(ROOT, 'node_modules', name));

function assertPassed({ status, output }) {
  assert.is(status, 0, output);
  assert.match(output, /Passed: +10\n/);
}

test("the recipe's program runs to its end", async () => {
  const { status, output } = await runInProject(cwd, 'main.ts');
  assert.equal([status, output], [0, '']);
});

test('its attributes and its job work on PostgreSQL, under tsx', async () => {
  assertPassed(await runInProject(cwd, 'recipe.test.ts'));
});

test('and compiled with legacy decorators', async () => {
  const options = { ...TSCONFIG.compilerOptions, experimentalDecorators: true, outDir: 'dist' };
  await compile(project('transactions', { 'tsconfig.json': { compilerOptions: options } }));
  assertPassed(await execute(process.execPath, ['dist/recipe.test.js'], { cwd }));
});

test.run();
