import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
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

function transformed(name) {
  const file = join(cwd, name);
  const { transform } = createRequire(file)('attribute-handlers/rollup')();
  return (transform.handler ?? transform).call({}, readFileSync(file, 'utf8'), file)?.code;
}

test('tsyringe, class-validator, class-transformer and autobind, under legacy decorators', async () => {
  const options = { experimentalDecorators: true, emitDecoratorMetadata: true };
  assert.is(await compileAndRun('legacy', 'commonjs', options), 'all held\n');
});

test('MobX, under standard decorators', async () => {
  assert.is(await compileAndRun('standard', 'module', {}), 'all held\n');
});

test('and the same through the plug-in, whose code the compiler accepts', async () => {
  const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };
  for (const [name, ...settings] of [
    ['legacy', 'commonjs', legacy],
    ['standard', 'module', {}],
  ]) {
    writeFiles(cwd, { [`plugged-${name}.ts`]: transformed(`${name}.ts`) });
    assert.is(await compileAndRun(`plugged-${name}`, ...settings), 'all held\n');
  }
});

test("the plug-in leaves alone a file that has only NestJS's, Lit's or MobX's decorators", () => {
  const imports = { '@nestjs/common': 'Get', 'lit/decorators.js': 'property', mobx: 'observable' };
  for (const [from, name] of Object.entries(imports)) {
    const source = `import { ${name} } from '${from}';\nimport { Own } from './own.js';\nclass A { @${name}() a = new Own(); }`;
    writeFiles(cwd, { 'foreign.ts': source });
    assert.is(transformed('foreign.ts'), undefined);
  }
});

test.run();
