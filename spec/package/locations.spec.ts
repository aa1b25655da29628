import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT } from '../support/processes.js';
import { linkedProject, runInProject } from '../support/projects.js';

const SOURCE = `import { ATTR, check } from 'attribute-handlers';
const Here = ATTR({ name: 'Here' }, ({ file, line }) => console.log(file + ':' + line));
interface TakesUpLines {
  butCompilesToNothing: true;
}
@Here()
class Spread {
  @Here()
  @Here(
    'a long argument',
  )
  method() {}

  @Here() static field = 1;
}
Here()(() => {});
await check();
`;

for (const experimentalDecorators of [false, true]) {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    sourceMap: true,
  };
  const files = {
    'main.ts': SOURCE,
    'tsconfig.json': {
      compilerOptions: { ...compilerOptions, outDir: 'out', experimentalDecorators },
    },
  };
  const folder = linkedProject(files, 'café (old) 100% ');
  const expected = [9, 8, 14, 6, 16].map((line) => `${join(folder, 'main.ts')}:${line}`);

  test(`under tsx, experimentalDecorators ${experimentalDecorators}`, async () => {
    assert.equal((await runInProject(folder, 'main.ts')).lines, expected);
  });

  test(`under tsc with source maps, experimentalDecorators ${experimentalDecorators}`, async () => {
    await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), ['-p', folder]);
    const args = ['--enable-source-maps', 'out/main.js'];
    assert.equal((await execute(process.execPath, args, { cwd: folder })).lines, expected);
  });
}

test('with frozen built-ins', async () => {
  const main =
    "import { ATTR } from 'attribute-handlers';\nATTR({ name: 'Here', phases: ['declare'] }, ({ line }) => console.log(line))()([]);";
  const cwd = linkedProject({ 'main.js': main });
  assert.equal(
    (await execute(process.execPath, ['--frozen-intrinsics', 'main.js'], { cwd })).lines,
    ['2'],
  );
});

test.run();
