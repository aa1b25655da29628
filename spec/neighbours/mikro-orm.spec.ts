import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT, writeFiles } from '../support/processes.js';
import { link } from '../support/projects.js';
import { compile, project, tool } from './project.js';

const cwd = project('mikro-orm');
const LEGACY_SOURCE = readFileSync(join(cwd, 'main.ts'), 'utf8');
link(cwd, 'tsx', join(ROOT, 'node_modules/tsx'));

/** MikroORM and `node:sqlite` need Node 22. */
async function outputOf(...args) {
  const { output } = await execute(tool('node-22/bin/node'), ['--no-warnings', ...args], { cwd });
  return output;
}

for (const dialect of ['standard', 'legacy']) {
  test(`MikroORM saves and loads replaced entities, under ${dialect} decorators`, async () => {
    const isLegacy = dialect === 'legacy';
    const compilerOptions = {
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      skipLibCheck: true,
      outDir: 'out',
      experimentalDecorators: isLegacy,
    };
    writeFiles(cwd, {
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions, files: ['main.ts'] },
      'main.ts': isLegacy
        ? LEGACY_SOURCE
        : LEGACY_SOURCE.replace('decorators/legacy', 'decorators/es'),
    });
    await compile(cwd);
    assert.is(await outputOf('out/main.js'), 'all held\n');
    assert.is(await outputOf('--import', 'tsx', 'main.ts'), 'all held\n');
    const withPlugIn = ['--import', 'tsx', '--import', 'attribute-handlers/register'];
    assert.is(await outputOf(...withPlugIn, 'main.ts'), 'all held\n');
  });
}

test.run();
