import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT, runSource, scratchFolder } from '../support/processes.js';

const example = (name, options) => runSource(join(ROOT, 'docs/examples', name), [], options);

test('modules.ts opens in order, closes in reverse, and leaves nothing', async () => {
  const root = scratchFolder();
  const { lines } = await example('modules.ts', {
    env: { WORKSPACE_ROOT: root, JOURNAL_NAME: 'a.log' },
  });
  assert.equal(lines, [
    'workspace created',
    'a.log opened',
    'it holds: first entry',
    'a.log closed',
    'workspace removed',
  ]);
  assert.equal(readdirSync(root), []);
});

test('settings.ts reports two changes and refuses a third', async () => {
  assert.equal((await example('settings.ts')).lines, [
    'theme: dark -> light',
    'server.hosts.1: undefined -> beta',
    'refused: INVALID_VALUE',
    '{"theme":"light","server":{"port":8080,"hosts":["alpha","beta"]}}',
  ]);
});

test.run();
