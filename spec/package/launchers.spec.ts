// Shutdown under real launchers and shells. Signals go only to process groups that a test has made.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const APP = `import { appendFileSync, existsSync } from 'node:fs';
import { run } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';
import { useSteadyTimers } from './steady-clock.js';
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
function blockUntilRelayed() {
  while (!existsSync('relayed')) block(5);
}
const { HOW } = process.env;
if (HOW === 'launched') useSteadyTimers();
OnEnd()(async function flush() {
  if (HOW === 'blocking') {
    console.log('blocked');
    block(800);
    blockUntilRelayed();
  }
  for (let step = 0; step < 10; step++) {
    console.log('flushing');
    process.stderr.write('still flushing\\n');
    await sleep(20);
  }
  appendFileSync('journal', 'flushed');
});
const timer = setInterval(() => HOW === 'chatty' && process.stdout.write('tick\\n'), 5);
if (HOW === 'listening') {
  process.once('SIGINT', async () => {
    console.log('draining');
    blockUntilRelayed();
    await sleep(300);
    appendFileSync('journal', 'drained, ');
    clearInterval(timer);
  });
}
await run();
console.log('ready');
if (HOW === 'throwing') setTimeout(() => { throw new RangeError('it broke'); });
if (HOW === 'rejecting') Promise.reject(new RangeError('it broke'));`;

const PARENT = `import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
new Worker('./app.js', { stdout: true, stderr: true })
  .on('error', (error) => console.log(error.name, error.message, readFileSync('journal', 'utf8')))
  .on('exit', (status) => console.log(status));`;

const cwd = linkedProject({
  'package.json': { type: 'module', scripts: { start: 'node app.js' } },
  'app.js': APP,
  'parent.js': PARENT,
  'steady-clock.js': readFileSync(join(ROOT, 'spec/support/steady-clock.ts'), 'utf8'),
});
const journal = () => readFileSync(join(cwd, 'journal'), 'utf8');
test.before.each(() => {
  for (const file of ['journal', 'relayed']) rmSync(join(cwd, file), { force: true });
});

/** Sends a signal as a launcher would, and then lets the program go on. */
function relay(signal) {
  return (child) => {
    child.kill(signal);
    writeFileSync(join(cwd, 'relayed'), '');
  };
}

const pressCtrlC = (child) => process.kill(-child.pid, 'SIGINT');
const inOwnGroup = (command, args, steps, HOW = '') =>
  execute(command, args, { cwd, steps, detached: true, env: { HOW } });

const LAUNCHERS = {
  'npm start': ['npm', ['start', '--script-shell=bash']],
  'node --watch': [process.execPath, ['--watch', 'app.js']],
};

for (const [title, [command, args]] of Object.entries(LAUNCHERS)) {
  test(`one Ctrl-C under ${title} lets end finish`, async () => {
    const { output } = await inOwnGroup(command, args, [['ready', pressCtrlC]], 'launched');
    assert.not.match(output, 'second signal');
    assert.is(journal(), 'flushed');
  });
}

test('a relayed signal is the same one, although a handler kept it waiting', async () => {
  const steps = [
    ['ready', 'SIGINT'],
    ['blocked', relay('SIGTERM')],
  ];
  const { signal } = await inOwnGroup(process.execPath, ['app.js'], steps, 'blocking');
  assert.equal([signal, journal()], ['SIGINT', 'flushed']);
});

test("a relayed signal does not overtake the program's own once listener", async () => {
  const steps = [
    ['ready', 'SIGINT'],
    ['draining', relay('SIGINT')],
  ];
  const { status } = await inOwnGroup(process.execPath, ['app.js'], steps, 'listening');
  assert.equal([status, journal()], [0, 'drained, flushed']);
});

test('end finishes when the reader of the output has left', async () => {
  const line = `"${process.execPath}" app.js 2>&1 | head -1; echo "status \${PIPESTATUS[0]}"`;
  const { lines } = await inOwnGroup('bash', ['-c', line], [], 'chatty');
  assert.equal([lines.at(-1), journal()], ['status 1', 'flushed']);
});

test('end finishes when Ctrl-C takes the reader too', async () => {
  const line = `"${process.execPath}" app.js 2>&1 | cat`;
  await inOwnGroup('bash', ['-c', line], [['ready', pressCtrlC]]);
  assert.is(journal(), 'flushed');
});

for (const how of ['throwing', 'rejecting']) {
  test(`the parent of a ${how} worker thread gets the error, after end`, async () => {
    const { output } = await inOwnGroup(process.execPath, ['parent.js'], [], how);
    assert.is(output, 'RangeError it broke flushed\n1\n');
  });
}

test.run();
