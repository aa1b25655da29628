import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { linkedProject, runInProject } from '../support/projects.js';

test('a rejection that nobody handles is still reported', async () => {
  const folder = linkedProject({
    'main.js': `import { Memoize } from 'attribute-handlers/handlers';
      Memoize()(() => Object.assign(Promise.reject(new Error('unheard')), { cancel() {} }))();`,
  });
  const { status, output } = await runInProject(folder, 'main.js');
  assert.is(status, 1);
  assert.match(output, 'Error: unheard');
});

test.run();
