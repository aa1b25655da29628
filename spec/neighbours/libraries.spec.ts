import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, writeFiles } from '../support/processes.js';
import { compile, project } from './project.js';

const cwd = project('libraries');
const SHARED = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true };

async function compileAndRun(name, type, options) {
  const compilerOptions = { ...SHARED, ...options };
  writeFiles(cwd, {
    'package.json': { type },
    'tsconfig.json': { compilerOptions, files: [`${name}.ts`] },
  });
  await compile(cwd);
  return (await execute(process.execPath, [`${name}.js`], { cwd })).output;
}

test('tsyringe, class-validator, class-transformer and autobind, under legacy decorators', async () => {
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true };
  assert.is(await compileAndRun('legacy', 'commonjs', options), 'all held\n');
});

test('MobX, under standard decorators', async () => {
  assert.is(await compileAndRun('standard', 'module', {}), 'all held\n');
});

test.run();
