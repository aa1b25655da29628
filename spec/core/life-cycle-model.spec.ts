import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runSource } from '../support/processes.js';

// In a process of its own, because it resets the shared dispatcher and replaces the timers.
const MODEL = fileURLToPath(new URL('model/main.ts', import.meta.url));
const [SEED, COUNT] = ['2026', '500'];

test('random, overlapping programs keep the three rules and their order', async () => {
  const { status, output } = await runSource(MODEL, [SEED, COUNT], { timeout: 300_000 });
  assert.is(status, 0, output);
  assert.match(output, `${COUNT} programs`);
});

test.run();
