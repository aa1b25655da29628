// The command on programs that start others, mix languages, or print what a terminal would obey.
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const HEAD =
  "import { ATTR, run } from 'attribute-handlers';\nconst Tag = ATTR({ name: 'Tag', phases: [] });\n";

/** Each waits for its child's end, so that a child that starts has had the time to say so. */
const STARTERS = {
  'a worker thread': "new Worker('./child.js')",
  'a worker thread with its own environment': "new Worker('./child.js', { env: {} })",
  'a cluster worker': "cluster.setupPrimary({ exec: 'child.js' }) ?? cluster.fork()",
  'a forked process with its own environment': "fork('child.js', { env: {} })",
};
const starter = (start) => `${HEAD}import { fork } from 'node:child_process';
import cluster from 'node:cluster';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
Tag()(function work() {});
const [status] = await once(${start}, 'exit');
if (status) throw new Error('the child failed with ' + status);`;

const folder = linkedProject({
  ...Object.fromEntries(
    Object.values(STARTERS).map((start, n) => [`starts-${n}.js`, starter(start)]),
  ),
  'child.js': `import { writeSync } from 'node:fs';
import { run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
OnInit()(() => writeSync(2, 'STARTED init\\n'));
writeSync(2, 'loaded\\n');
setTimeout(() => process.connected && process.disconnect(), 200);
await run(() => writeSync(2, 'STARTED main\\n'));`,
  'lingers.js': `${HEAD}import { spawn } from 'node:child_process';
spawn(process.execPath, ['outlives.js', String(process.ppid)], { stdio: 'inherit' });`,
  'outlives.js': `const commandPid = Number(process.argv[2]);
setInterval(() => {
  try {
    process.kill(commandPid, 0);
  } catch {
    console.log('STILL HERE');
    process.exit();
  }
}, 20);`,
  'guarded.js': `${HEAD}if (import.meta.main) Tag()(function hidden() {});`,
  'partly.js': `${HEAD}Tag()(function seen() {});\nif (import.meta.main) Tag()(function hidden() {});`,
  'hooks.ts': `import { ATTR, Package, params } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
const From = ATTR({ name: 'From', types: ['PARAM'], phases: [] });
@Package() class Db { @OnInit() @params(undefined, From()) open() {} }
new Db();`,
  'empty.js': HEAD,
  'entry.mjs': "import './typed.ts';",
  'typed.ts': `${HEAD}class Users { @Tag() list(_id: number) {} }`,
  'forges.js': `${HEAD}ATTR({ name: 'Bad' }, () => {
  throw new Error('a\\x1b[2Kb\\rc\\nOK: fine\\u202e https://example.test/x ' + process.cwd() + '/kept');
})()([]);
Tag('\\x9b\\u202e')(function odd() {});`,
});
const command = (args, cwd = folder) =>
  execute(process.execPath, [join(ROOT, 'dist/cli.js'), ...args], { cwd });

for (const [n, title] of Object.keys(STARTERS).entries()) {
  test(`check does not start the program in ${title}`, async () => {
    const { stdout, stderr } = await command(['check', `starts-${n}.js`]);
    assert.equal([stdout, stderr], ['OK: 1 declaration, no faults.\n', 'loaded\n']);
  });
}

test('no process that a file has started outlives the command', async () => {
  assert.not.match((await command(['check', 'lingers.js'])).output, 'STILL HERE');
});

test('check warns where it may have missed declarations', async () => {
  for (const file of ['guarded.js', 'partly.js']) {
    assert.match(
      (await command(['check', file])).stdout,
      `Warning: ${file} asks whether it is the main`,
    );
  }
  const { stdout, status } = await command(['check', 'empty.js']);
  assert.match(stdout, 'Warning: no declarations were found');
  assert.is(status, 0);
});

test('a JavaScript file may import TypeScript', async () => {
  assert.is((await command(['check', 'entry.mjs'])).output, 'OK: 1 declaration, no faults.\n');
});

test("a handler's text stays text, and only the place is shortened", async () => {
  const text =
    'Bad on LEXICAL: failed in check: a\\x1b[2Kb\\rc\\nOK: fine\\u202e https://example.test/x';
  assert.equal((await command(['check', 'forges.js'])).lines, [
    `forges.js:5: ${text} ${folder}/kept`,
  ]);
  const fromRoot = await command(['check', join(folder, 'forges.js')], '/');
  assert.equal(fromRoot.lines, [`${folder.slice(1)}/forges.js:5: ${text} //kept`]);
});

test('so does what list prints, and a wrong argument', async () => {
  for (const args of [
    ['list', 'forges.js'],
    ['list', 'forges.js', '--json'],
    ['check', 'no\x9b.js'],
  ]) {
    assert.not.match((await command(args)).output, /[\x9b\u202e]/);
  }
  const rows = JSON.parse((await command(['list', 'forges.js', '--json'])).stdout);
  assert.equal(rows[0].data, ['\x9b\u202e']);
});

test('list shows parameters, and hooks for instances', async () => {
  const { lines } = await command(['list', 'hooks.ts']);
  assert.equal(
    lines.slice(1).map((line) => line.split(/ +/).slice(0, 3).join(' ')),
    ['Db open(1) From', 'Db open OnInit'],
  );
});

test.run();
