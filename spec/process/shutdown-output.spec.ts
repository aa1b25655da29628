import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from './shutdown-scenarios.js';

/** Reads nothing from `stream` until all is printed, and then leaves it to `onPrinted`. */
async function withStalledReader(cause, stream, endTimeout, onPrinted) {
  function stall(child) {
    child[stream].pause();
    child.kill('SIGWINCH');
  }
  const steps = [
    ['ready', stall],
    ['printed', (child) => onPrinted(child[stream])],
  ];
  const result = await runProgram('shutdown-output', [cause, stream, endTimeout], { steps });
  return {
    count: result[stream].match(/^line \d+ \.{500}$/gm)?.length ?? 0,
    exit: result.signal ?? result.status,
  };
}

// The pause gives a program that does not wait the time to die.
const readLater = (pipe) => setTimeout(() => pipe.resume(), 150);

for (const [cause, stream, exit] of [
  ['SIGTERM', 'stdout', 'SIGTERM'],
  ['SIGINT', 'stderr', 'SIGINT'],
  ['crash', 'stdout', 1],
]) {
  test(`after ${cause}, a slow reader of ${stream} gets every line`, async () => {
    assert.equal(await withStalledReader(cause, stream, 600_000, readLater), { count: 3000, exit });
  });
}

test('a reader that never reads holds the process only until the deadline', async () => {
  const { count, exit } = await withStalledReader('SIGTERM', 'stdout', 300, () => {});
  assert.is(exit, 'SIGTERM');
  assert.ok(count < 3000, 'the pipe was never full');
});

test('a reader that leaves does not hold it at all', async () => {
  const { exit } = await withStalledReader('SIGTERM', 'stdout', 600_000, (pipe) => pipe.destroy());
  assert.is(exit, 'SIGTERM');
});

test.run();
