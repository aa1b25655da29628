// A crash under `run`, beside Sentry and pm2. Neither gets to use the network.
import { existsSync, readFileSync, watch } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf } from '../docs/samples.js';
import { execute, mustExecute, scratchFolder } from '../support/processes.js';
import { project, tool } from './project.js';

const MANUAL = filesOf('docs/shutdown.md');

// pm2 takes over the output, so the program writes what happens to a file.
const NOTE = `import { appendFileSync } from 'node:fs';
export const note = (line) => appendFileSync(process.env.NOTES, line + '\\n');`;

const SENTRY = `import * as Sentry from '@sentry/node';
import { note } from './note.js';

async function send({ body }) {
  await new Promise(setImmediate);
  if (body.includes('"type":"event"') && body.includes('it broke')) note('Sentry has the event');
  return { statusCode: 200 };
}
Sentry.init({
  dsn: 'https://key@sentry.invalid/1',
  sendClientReports: false,
  transport: (options) => Sentry.createTransport(options, send),
});`;

const APP = `import { existsSync } from 'node:fs';
import { init, run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { note } from './note.js';

const { NOTES, BEFORE = '', AFTER = '', KIND = 'server', CAUSE = 'throw' } = process.env;
const isRestart = existsSync(NOTES);
async function load(names) {
  for (const name of names.split(' ').filter(Boolean)) await import('./' + name + '.js');
}

await load(BEFORE);
OnInit()(function database() {
  note(isRestart ? 'restarted' : 'opened');
  return async () => {
    note('closing');
    // Not a promise alone, so that an exit which does not wait for end cuts this short.
    await new Promise(setImmediate);
    note('closed');
  };
});
if (CAUSE === 'start-up') OnInit()(() => { throw new Error('it broke'); });
if (KIND === 'server') setInterval(() => {}, 1000);
await (process.env.WITHOUT_RUN ? init() : run({ endTimeout: 30_000 }));
await load(AFTER);

if (!isRestart) {
  process.on('exit', () => note('status ' + process.exitCode));
  setImmediate(() => {
    if (CAUSE === 'throw') throw new Error('it broke');
    Promise.reject(new Error('it broke'));
  });
}`;

const cwd = project('crash-reporters', {
  'package.json': { type: 'module' },
  'app.js': APP,
  'note.js': NOTE,
  'sentry.js': SENTRY,
  'on-crash.js': MANUAL['on-crash.ts'],
  'on-crash-with-sentry.js': MANUAL['on-crash-with-sentry.js'],
  'rethrow.js': "process.on('unhandledRejection', (error) => { throw error; });",
});

const SENT = 'Sentry has the event';
const CUT_SHORT = ['opened', 'closing', 'status 1'];
const FINISHED = ['opened', 'closing', 'closed', 'status 1'];

const linesOf = (file) =>
  existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
const timesPrinted = (output) => output.match(/Error: it broke/g)?.length;

function assertNotes(notes, expected, isSent) {
  assert.equal(
    notes.filter((line) => line !== SENT),
    expected,
  );
  assert.is(notes.includes(SENT), isSent);
}

for (const [title, env, expected] of [
  ['a server', { BEFORE: 'sentry' }, CUT_SHORT],
  ['a script', { BEFORE: 'sentry', KIND: 'script' }, CUT_SHORT],
  ['a server that sets it up after run()', { AFTER: 'sentry' }, CUT_SHORT],
  ["a server with the manual's listener", { BEFORE: 'sentry on-crash-with-sentry' }, FINISHED],
  [
    'a server that throws its rejections',
    { BEFORE: 'sentry on-crash-with-sentry rethrow', CAUSE: 'rejection' },
    FINISHED,
  ],
]) {
  test(`Sentry: ${title} reports its crash and exits with 1`, async () => {
    const NOTES = join(scratchFolder(), 'notes');
    const { status, stderr } = await execute(process.execPath, ['app.js'], {
      cwd,
      env: { ...env, NOTES },
    });
    assert.is(status, 1, stderr);
    assertNotes(linesOf(NOTES), expected, true);
    // Sentry warns of a rejection itself.
    assert.is(timesPrinted(stderr), env.CAUSE ? 2 : 1, stderr);
  });
}

test("Sentry: a failed start-up is reported with the manual's listener too", async () => {
  const NOTES = join(scratchFolder(), 'notes');
  const env = { BEFORE: 'sentry on-crash-with-sentry', CAUSE: 'start-up', NOTES };
  const { status, stderr } = await execute(process.execPath, ['app.js'], { cwd, env });
  assert.is(status, 1, stderr);
  assertNotes(linesOf(NOTES), ['opened', 'closing', 'closed'], true);
});

/** Resolves once a file in the folder passes the test. */
function untilWritten(folder, isWritten) {
  return new Promise((resolve, reject) => {
    const watcher = watch(folder, { signal: AbortSignal.timeout(60_000) }, settleIfWritten);
    watcher.on('close', () => reject(new Error('pm2 did not restart the process')));
    function settleIfWritten() {
      if (!isWritten()) return;
      resolve();
      watcher.close();
    }
    settleIfWritten();
  });
}

/** Runs the app under a daemon of its own, until that has restarted it. */
async function crashUnderPm2(flags, settings) {
  const home = scratchFolder('pm2-');
  const [NOTES, errorLog] = [join(home, 'notes'), join(home, 'errors')];
  const env = {
    PM2_HOME: home,
    PM2_DISCRETE_MODE: 'true',
    PM2_DISABLE_VERSION_CHECK: 'true',
    PM2_NO_INTERACTION: 'true',
    NOTES,
    ...settings,
  };
  const pm2 = (...args) =>
    mustExecute(process.execPath, [tool('pm2/bin/pm2'), ...args], { cwd, env });
  try {
    await pm2('start', 'app.js', '--error', errorLog, '--merge-logs', '--no-vizion', ...flags);
    await untilWritten(home, () => linesOf(NOTES).includes('restarted'));
    const log = readFileSync(join(home, 'pm2.log'), 'utf8');
    const status = Number(/exited with code \[(\d+)\]/.exec(log)[1]);
    return { notes: linesOf(NOTES), errors: readFileSync(errorLog, 'utf8'), status };
  } finally {
    await pm2('kill');
  }
}

for (const [mode, flags, statusWithoutRun] of [
  ['fork', [], 'status 1'],
  // pm2 emits `disconnect` before it exits, at which Node ends a cluster's worker with 0.
  ['cluster', ['--instances', '1'], 'status 0'],
]) {
  test(`pm2 in ${mode} mode restarts a server that has crashed, whose status is 1`, async () => {
    const plain = await crashUnderPm2(flags, { WITHOUT_RUN: 'true' });
    assert.equal(plain.notes, ['opened', statusWithoutRun, 'restarted']);
    const { notes, errors, status } = await crashUnderPm2(flags, {});
    assert.is(status, 1);
    assert.equal(notes, [...CUT_SHORT, 'restarted']);
    assert.is(timesPrinted(errors), 1, errors);
  });

  for (const BEFORE of ['on-crash', 'sentry on-crash-with-sentry']) {
    test(`pm2 in ${mode} mode, with ${BEFORE}: end finishes, and the status is 1`, async () => {
      const { notes, errors, status } = await crashUnderPm2(flags, { BEFORE });
      assert.is(status, 1);
      assertNotes(notes, [...FINISHED, 'restarted'], BEFORE.includes('sentry'));
      assert.ok(timesPrinted(errors), errors);
    });
  }
}

test.run();
