import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from './shutdown-scenarios.js';

test('real signals reach a session, and do not end a run() program', async () => {
  const steps = [
    ['ready', 'SIGHUP'],
    ['HUP', 'SIGTERM'],
  ];
  const { lines, status, stderr } = await runProgram('sessions', ['signals'], { steps });
  assert.equal([lines, status, stderr], [['ready', 'HUP', 'TERM', 'stop'], 0, '']);
});

test('the end phase stops live sessions, before what was started earlier', async () => {
  const { lines, signal } = await runProgram('sessions', ['endPhase'], {
    steps: [['ready', 'SIGTERM']],
  });
  assert.equal([lines, signal], [['ready', 'stop', 'close database'], 'SIGTERM']);
});

test('children are reported however and whenever they ended', async () => {
  const { lines, status, stderr } = await runProgram('sessions', ['children']);
  const unspawned = 'undefined -2 null true';
  assert.equal(lines, [
    'number 4 null false',
    unspawned,
    'number 3 null false',
    'number null SIGKILL false',
    unspawned,
  ]);
  assert.equal([status, stderr], [0, '']);
});

for (const [name, reason] of Object.entries({ noReaper: 'ENOENT', unawaited: 'it broke' })) {
  test(`${name}: the failure stops the session and the process`, async () => {
    const { lines, status, stderr } = await runProgram('sessions', [name]);
    assert.equal([lines, status], [['stop'], 1]);
    assert.match(stderr, reason);
  });
}

test.run();
