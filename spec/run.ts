// Runs each folder of specs with uvu, under the decorator dialects it is for. Arguments pick folders.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runSource } from './support/processes.js';

const RUNS = [
  // The longest goes first, so that the others run beside it.
  ['package', 'standard'],
  ['behaviour', 'standard'],
  ['behaviour', 'legacy'],
  ['standard', 'standard'],
  ['legacy', 'legacy'],
  ['core', 'standard'],
  ['text', 'standard'],
  ['process', 'standard'],
  ['shapes', 'standard'],
  ['rewriting', 'standard'],
  ['docs', 'standard'],
];

/** It has packages of its own to install first, so it runs only by name. */
const ON_REQUEST = [['neighbours', 'standard']];

// uvu passes in silence when a file forgets to run its tests.
function filesThatNeverRun(folder) {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.spec.ts'))
    .filter((file) => !/^test\.run\(\);$/m.test(readFileSync(join(folder, file), 'utf8')));
}

function count(label, output) {
  return Number(new RegExp(`${label}:\\s+(\\d+)`).exec(output)?.[1] ?? 0);
}

const picked = process.argv.slice(2);
let passed = 0;
let failed = 0;
const runs = picked.length
  ? [...RUNS, ...ON_REQUEST].filter(([name]) => picked.includes(name))
  : RUNS;

async function runFolder([name, dialect]) {
  const folder = join(ROOT, 'spec', name);
  const uvu = join(ROOT, 'node_modules/uvu/bin.js');
  const options = { dialect, nodeFlags: ['--expose-gc'], timeout: 900_000 };
  const { status, output } = await runSource(
    uvu,
    [folder, '\\.spec\\.ts$', '-i', 'node_modules'],
    options,
  );
  const total = count('Total', output);
  const good = count('Passed', output);
  const forgotten = filesThatNeverRun(folder);
  const isFine = status === 0 && total > 0 && good === total && !forgotten.length;
  console.log(`${isFine ? 'ok  ' : 'FAIL'} ${name} (${dialect} decorators): ${good} of ${total}`);
  if (!isFine) console.log(output, ...forgotten.map((file) => `\n${file} lacks test.run();`));
  passed += good;
  failed += isFine ? 0 : Math.max(1, total - good);
}

// Most folders wait for one child process after another, and so keep only one core busy.
const waiting = [...runs];
async function work() {
  while (waiting.length) await runFolder(waiting.shift());
}
await Promise.all([work(), work()]);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
