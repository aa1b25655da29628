import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { linkedProject, runCompiled } from '../support/projects.js';

const PROGRAM = readFileSync(new URL('programs/hooks.ts', import.meta.url), 'utf8');
const GOOD = { APP_PORT: '80', APP_MODE: 'test', APP_USER: 'ada' };

function runHooks(dialect, env) {
  const compilerOptions = { target: 'es2022', experimentalDecorators: dialect === 'legacy' };
  const folder = linkedProject({ 'hooks.ts': PROGRAM, 'tsconfig.json': { compilerOptions } });
  return runCompiled(folder, 'hooks.ts', { env });
}

for (const dialect of ['standard', 'legacy']) {
  test(`${dialect}: settings are read in check, and clean-ups run in end`, async () => {
    const { lines, status } = await runHooks(dialect, GOOD);
    assert.equal(lines, ['check', 'open 80 test', 'main', 'clean up', 'report ada', 'close']);
    assert.is(status, 0);
  });

  test(`${dialect}: every bad setting is in one error, and no value is`, async () => {
    const env = {
      APP_PORT: 'hunter2',
      APP_MODE: 'hunter2',
      APP_JSON: '{hunter2',
      APP_KEY: 'hunter2!',
    };
    const { output, status } = await runHooks(dialect, env);
    assert.is(status, 1);
    assert.match(output, '5 errors in check');
    for (const [position, name] of ['PORT', 'MODE', 'JSON', 'KEY', 'USER'].entries()) {
      assert.match(output, new RegExp(`hooks\\.ts:${8 + position}: Env on \\w+: set APP_${name} `));
    }
    assert.match(output, '"production"|"test"');
    assert.not.match(output, 'hunter');
  });
}

test('a hook that outlasts its timeout rolls back', async () => {
  const { lines, stderr } = await runHooks('standard', { ...GOOD, APP_HANGS: '1' });
  assert.equal(lines.slice(2), ['clean up', 'report ada', 'close']);
  assert.match(stderr, 'OnInit on connect: init took over 20 ms');
});

test.run();
