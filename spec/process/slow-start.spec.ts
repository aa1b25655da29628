import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runSource } from '../support/processes.js';

const PROGRAM = fileURLToPath(new URL('programs/slow-start.ts', import.meta.url));

test('SIGTERM leaves a pending start hook the whole of endTimeout', async () => {
  const { lines, stderr, signal } = await runSource(PROGRAM);
  assert.equal([lines, stderr, signal], [['opened', 'closed'], '', 'SIGTERM']);
});

test.run();
