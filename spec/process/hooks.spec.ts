import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runSource } from '../support/processes.js';

const PROGRAM = fileURLToPath(new URL('programs/hooks.ts', import.meta.url));
const GOOD = { APP_PORT: '80', APP_MODE: 'test', APP_USER: 'ada' };

for (const dialect of ['standard', 'legacy']) {
  test(`${dialect}: settings are read in check, and clean-ups run in end`, async () => {
    const { lines, status } = await runSource(PROGRAM, [], { dialect, env: GOOD });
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
    const { output, status } = await runSource(PROGRAM, [], { dialect, env });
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
  const { lines, stderr } = await runSource(PROGRAM, [], { env: { ...GOOD, APP_HANGS: '1' } });
  assert.equal(lines.slice(2), ['clean up', 'report ada', 'close']);
  assert.match(stderr, 'OnInit on connect: init took over 20 ms');
});

test.run();
