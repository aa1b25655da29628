// A setting that is read before `check`, on each compiler and with each way of defining fields.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT } from '../support/processes.js';
import { linkedProject, runCompiled, runInProject } from '../support/projects.js';

const PROGRAM = readFileSync(new URL('programs/early-settings.ts', import.meta.url), 'utf8');

const EXPECTED = {
  'a field without a first value': 60,
  'a field with one': 60,
  'through a subclass': 60,
  'as an argument of a decorator': [60],
  'through compose': 60,
  'an object is the same at each read': true,
  'in a class with hooks': [60, 60],
  'in a class with hooks that uses its name': [60, 60],
  'a decorator above sees': [1, 1],
  'a schema that reads its own field sees': [7, 7],
  'a written field': 5,
  'a write to a subclass': [5, 60],
  'a bad variable': 1,
  'a variable that is not loaded yet': [null, 3, 3],
  'check fails with': ['BAD_SETTING', 'BAD_SETTING'],
  'the error shows the value': false,
  'after check': [60, 60, 60, 60, 60, 7, 9, 9, 9],
  'check leaves ordinary fields': true,
  'after a reset': [90, 90, 90],
  'after the next check': [90, 90, 90],
  'a later write to a class with hooks': [2, 2],
};

function lineOf(marker) {
  return PROGRAM.split('\n').findIndex((line) => line.endsWith(`// ${marker}`)) + 1;
}

const RUNNERS = {
  tsx: (folder) => runInProject(folder, 'main.ts'),
  async tsc(folder) {
    await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]);
    return execute(process.execPath, ['--enable-source-maps', 'main.js'], { cwd: folder });
  },
};

for (const [compiler, run] of Object.entries(RUNNERS)) {
  for (const experimentalDecorators of [false, true]) {
    for (const useDefineForClassFields of [true, false]) {
      const settings = { experimentalDecorators, useDefineForClassFields };

      test(`${compiler} with ${JSON.stringify(settings)}`, async () => {
        const compilerOptions = {
          target: 'es2022',
          module: 'nodenext',
          sourceMap: true,
          noCheck: true,
          ...settings,
        };
        const folder = linkedProject({ 'main.ts': PROGRAM, 'tsconfig.json': { compilerOptions } });
        const { stdout, stderr, status } = await run(folder);
        assert.is(status, 0, stderr);
        assert.equal(JSON.parse(stdout), EXPECTED);
        const warnings = stderr.replaceAll(`${folder}/`, '').trimEnd().split('\n');
        assert.equal(
          warnings.map((warning) => warning.split(' before check')[0]),
          [
            `attribute-handlers: main.ts:${lineOf('is assigned')}: Env replaces what was assigned to written`,
            ...['late', 'hooked', 'named'].map(
              (name) => `attribute-handlers: main.ts:${lineOf(`reads ${name}`)} read late`,
            ),
            // These were read at import, and not again before the check that has another value.
            ...['bare', 'composed', 'list'].map(
              (name) => `attribute-handlers: main.ts:${lineOf(`reads ${name}`)} read ${name}`,
            ),
          ],
        );
        assert.not.match(stderr.replaceAll(folder, '').replace(/:\d+/g, ''), /\d/);
      });
    }
  }
}

async function errorsOf(program) {
  const main = `import { check, reset } from 'attribute-handlers';
    import { Env } from 'attribute-handlers/handlers';
    import { z } from 'zod';
    ${program}`;
  const folder = linkedProject({ 'main.ts': main });
  return (await runCompiled(folder, 'main.ts')).stderr.replaceAll(`${folder}/`, '');
}

test('if a reader crashes on a missing setting, the variable is named', async () => {
  const stderr = await errorsOf(`class Settings { @Env('DB_URL', z.url()) static url; }
    Settings.url.trim();`);
  assert.match(stderr, /main\.ts:5 read url before check\. Set DB_URL .*: it is not set/);
});

test('a default that differs at each parse gets advice of its own', async () => {
  const stderr =
    await errorsOf(`class Settings { @Env('ID', z.any().default(Math.random)) static id; }
    Settings.id;
    await check();`);
  assert.match(stderr, 'Its schema does not always give the same');
});

test('neither an equal list nor a read from before a failed check gives a warning', async () => {
  const stderr = await errorsOf(`class Settings {
      @Env('LIST', z.string().default('a,b').transform((text) => text.split(','))) static list;
      @Env('NAME', z.string()) static title;
    }
    [Settings.list, Settings.title];
    process.env.LIST = 'a,b';
    await check().catch(() => {});
    process.env.NAME = 'set';
    await reset({ check: true });
    await check();`);
  assert.is(stderr, '');
});

test.run();
