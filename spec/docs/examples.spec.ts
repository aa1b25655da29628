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

test('supervisor.ts restarts a failed worker, reports, reloads on HUP and stops on TERM', async () => {
  const steps = [
    ['started flaky, attempt 2', () => {}],
    ['2 workers running', 'SIGHUP'],
    ['started flaky, attempt 3', () => {}],
    ['started steady, attempt 2', 'SIGTERM'],
  ];
  const { lines, status, stderr } = await example('supervisor.ts', { steps });
  for (const line of ['flaky ended with 1', 'reloading', 'steady ended with SIGTERM']) {
    assert.ok(lines.includes(line), line);
  }
  assert.equal([lines.at(-1), status, stderr], ['stopped', 0, '']);
});

test.run();
