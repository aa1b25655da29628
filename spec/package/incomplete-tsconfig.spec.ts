// A tsconfig may name files that are not there: dev dependencies, or files that a tool generates.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mustExecute } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const MAIN = `import { Memoize } from 'attribute-handlers/handlers';
const dialect = (_target, key) => console.log(typeof key === 'string' ? 'legacy' : 'standard');
class Prices { @dialect @Memoize() total() {} }`;
const LEGACY = { compilerOptions: { experimentalDecorators: true } };

const PROJECTS = {
  'a missing `extends`': { 'tsconfig.json': { ...LEGACY, extends: '@tsconfig/absent' } },
  'a missing reference': {
    'tsconfig.json': { files: [], references: [{ path: './absent' }, { path: './app.json' }] },
    'app.json': LEGACY,
  },
};

for (const [title, files] of Object.entries(PROJECTS)) {
  test(`register uses the rest of a tsconfig with ${title}`, async () => {
    const cwd = linkedProject({ ...files, 'main.ts': MAIN });
    const args = ['--import', 'attribute-handlers/register', 'main.ts'];
    assert.equal((await mustExecute(process.execPath, args, { cwd })).lines, ['legacy']);
  });
}

test.run();
