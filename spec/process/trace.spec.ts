import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from './shutdown-scenarios.js';

const SOURCE = readFileSync(new URL('programs/trace.ts', import.meta.url), 'utf8').split('\n');

function traced(phase, attribute, symbol, what) {
  const line = SOURCE.findIndex((text) => text.includes(`${symbol}()`)) + 1;
  return `attribute-handlers: at N ms, ${phase} of ${attribute} on ${symbol} (trace.ts:${line}) ${what}`;
}

function withoutTimesAndFolders(stderr) {
  return stderr
    .replace(/\d+ ms/g, 'N ms')
    .replace(/\(.*programs[/\\]/g, '(')
    .trimEnd()
    .split('\n');
}

const runWith = (NODE_DEBUG, args = [], steps = []) =>
  runProgram('trace', args, { env: { NODE_DEBUG }, steps, sourceMaps: true });

const UNTIL_CONNECTING = [
  traced('check', 'OnCheck', 'verify', 'begins'),
  traced('init', 'OnInit', 'connect', 'begins'),
  'connecting',
];

test('each handler is shown as it begins, and an async one as it settles', async () => {
  const { stderr, lines, status } = await runWith('attribute-handlers');
  assert.equal(withoutTimesAndFolders(stderr), [
    ...UNTIL_CONNECTING,
    traced('init', 'OnInit', 'connect', 'passed after N ms'),
    traced('end', 'OnEnd', 'finish', 'begins'),
    traced('end', 'OnEnd', 'finish', 'failed after N ms'),
    traced('end', 'OnInit', 'connect', 'begins'),
  ]);
  assert.equal([lines, status], [['the job failed'], 0]);

  const [, begun, settled, took] = stderr.match(/\d+(?= ms)/g).map(Number);
  assert.ok(took >= 40, 'the hook sleeps for 50 ms');
  assert.ok(Math.abs(settled - begun - took) <= 1, 'the times agree, but for rounding');
});

test('the last line tells what start-up is waiting for', async () => {
  const { stderr } = await runWith('attribute-handlers', ['stuck'], [['connecting', 'SIGKILL']]);
  assert.equal(withoutTimesAndFolders(stderr), UNTIL_CONNECTING);
});

test('NODE_DEBUG is read as Node reads it', async () => {
  for (const sections of ['other,ATTRIBUTE-HANDLERS', 'attribute-*']) {
    assert.match((await runWith(sections)).stderr, 'check of OnCheck on verify');
  }
  for (const sections of [undefined, 'attribute', 'attribute-handlers-more']) {
    assert.is((await runWith(sections)).stderr, 'connecting\n');
  }
});

test.run();
