import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { linkedProject, runCompiled } from '../support/projects.js';

const MAIN = `import { run } from 'attribute-handlers';
globalThis.MessageChannel = class {};
console.log(await run(() => 'returned'));`;

test('run returns although a test set-up has stubbed MessageChannel', async () => {
  const { output } = await runCompiled(linkedProject({ 'main.ts': MAIN }), 'main.ts');
  assert.is(output, 'returned\n');
});

test.run();
