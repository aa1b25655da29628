import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT, scratchFolder } from '../support/processes.js';
import { linkedProject, runInProject } from '../support/projects.js';
import { blocksOf, TSCONFIG } from './samples.js';

// Under the README's settings the examples import the built package, which loads sooner than its sources.
const EXAMPLES = join(ROOT, 'docs/examples');
const project = linkedProject({ 'tsconfig.json': { ...TSCONFIG, include: [EXAMPLES] } });
const example = (name, options) => runInProject(project, join(EXAMPLES, name), options);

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

test('npm start serves notes, and on Ctrl-C stops the server before the store', async () => {
  const answers = [];
  let refusal = 0;
  async function visit(child, output) {
    const [url] = /http\S+\/notes/.exec(output);
    await fetch(url, { method: 'POST', body: 'first' });
    answers.push(await (await fetch(url)).json(), (await fetch(`${url}/absent`)).status);
    refusal = (await fetch(url, { method: 'POST', body: '' })).status;
    process.kill(-child.pid, 'SIGINT');
  }
  const env = { PORT: '0', NOTES_FILE: join(scratchFolder(), 'notes') };
  const steps = [['Ctrl-C', visit]];
  const { stdout } = await execute('npm', ['start', '--silent'], { env, steps, detached: true });
  assert.match(stdout, /^store opened.*\nlistening.*\nserver closed\nstore closed\n$/);
  assert.equal(answers, [['first'], 404]);
  assert.is(refusal, 400);
});

test("the guard on the service's class stands before each route", async () => {
  const statuses = [];
  async function visit(child, output) {
    const [url] = /http\S+\/notes/.exec(output);
    for (const options of [{}, { method: 'POST', body: 'first' }])
      statuses.push((await fetch(url, options)).status);
    child.kill('SIGINT');
  }
  const env = { PORT: '0', NOTES_FILE: join(scratchFolder(), 'notes'), NOTES_CLOSED: 'true' };
  const { stderr } = await example('notes/main.ts', { env, steps: [['Ctrl-C', visit]] });
  assert.equal([statuses, stderr], [[503, 503], '']);
});

test('a connection that stays silent does not keep the service from stopping', async () => {
  async function visit(child, output) {
    const url = new URL(/http\S+\/notes/.exec(output)[0]);
    await once(connect(url.port, url.hostname).resume(), 'connect');
    // Once this is answered, the server has accepted the earlier connection too.
    await fetch(url);
    child.kill('SIGINT');
  }
  const env = { PORT: '0', NOTES_FILE: join(scratchFolder(), 'notes') };
  const { lines, signal, stderr } = await example('notes/main.ts', {
    env,
    steps: [['Ctrl-C', visit]],
  });
  assert.equal([lines.slice(2), signal, stderr], [['server closed', 'store closed'], 'SIGINT', '']);
});

test("the service's own tests start and stop it several times in one process", async () => {
  const { status, stdout, stderr } = await example('notes/app.test.ts');
  assert.equal([status, stderr, stdout.match(/store closed/g).length], [0, '', 4]);
  assert.match(stdout, /Passed: +3/);
});

test('and they build several apps side by side, each of which stops its server first', async () => {
  const { status, stdout, stderr } = await example('notes/side-by-side.test.ts');
  assert.equal([status, stderr, stdout.match(/server closed\nstore closed/g).length], [0, '', 3]);
  assert.match(stdout, /Passed: +2/);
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

test("the manual's Every refuses a static method, which it would call without its class", async () => {
  const { code } = blocksOf('docs/life-cycle.md').find(({ code }) => code.includes('const Every'));
  const folder = linkedProject({
    'tsconfig.json': TSCONFIG,
    'main.ts': code.replace('sweep()', 'static sweep()'),
  });
  const { stderr } = await runInProject(folder, 'main.ts');
  assert.match(stderr, 'Every on sweep: it cannot go here. Put it on an instance method.');
});

test.run();
