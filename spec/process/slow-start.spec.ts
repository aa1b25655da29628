import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from './shutdown-scenarios.js';

test('SIGTERM leaves a pending start hook the whole of endTimeout', async () => {
  const { lines, stderr, signal } = await runProgram('slow-start', []);
  assert.equal([lines, stderr, signal], [['opened', 'closed'], '', 'SIGTERM']);
});

test.run();
