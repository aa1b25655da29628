// Code that refers to its own class compiles with the plug-in, and means what it did.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { transform } from '../../lib/plugin/transform.js';
import { read } from '../docs/samples.js';
import { mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { projectFor } from './toolchains.js';

const [, SOURCE] = /```ts\n([\s\S]*)```/.exec(read('spec/shapes/awkward.md'));

/** What `./own.js` may turn out to be. */
const DECORATORS = {
  'a hook': "export { OnInit as Own } from 'attribute-handlers/handlers';",
  'not ours': 'export const Own = () => (..._: unknown[]) => {};',
};

for (const [kind, own] of Object.entries(DECORATORS)) {
  test(`awkward code keeps its types, lines and results, with a decorator that is ${kind}`, async () => {
    const cwd = projectFor('standard');
    const { code } = transform(SOURCE, join(cwd, 'awkward.ts'));
    assert.is(code.split('\n').indexOf('// last'), SOURCE.split('\n').indexOf('// last'));
    writeFiles(cwd, {
      'own.ts': own,
      'awkward.ts': code,
      'plain.ts': SOURCE.replace(/@Own\(\)|^import .*/gm, ''),
    });
    await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd });
    const run = async (...args) => (await mustExecute(process.execPath, args, { cwd })).stdout;
    const expected = await run('out/plain.js');
    assert.match(expected, 'isItself: true');
    assert.fixture(await run('out/awkward.js'), expected);
    assert.fixture(await run('--import', 'tsx', 'awkward.ts'), expected);
  });
}

test.run();
