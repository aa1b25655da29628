import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from './shutdown-scenarios.js';

const EXITS = {
  signal: 'SIGTERM',
  exit: 3,
  crash: 1,
  secondSignal: 'SIGHUP',
  drain: 1,
  drainWithoutRun: 1,
};

function printsOnce(work, exit) {
  test(`${work}, then ${exit}: the error is printed once`, async () => {
    const { status, signal, stderr } = await runProgram('undelivered', [work, exit]);
    assert.is(stderr.match(/^\S*Error.*it broke/gm)?.length, 1, stderr);
    assert.is(signal ?? status, EXITS[exit], stderr);
  });
}

for (const work of ['scopeEnd', 'scopeStart']) {
  for (const exit of Object.keys(EXITS)) printsOnce(work, exit);
}
for (const work of ['scopeNeighbour', 'disposal', 'lateDisposal', 'lateBatch', 'delivered']) {
  printsOnce(work, 'signal');
  printsOnce(work, 'exit');
}
printsOnce('openScopes', 'exit');
printsOnce('lateBatches', 'exit');
printsOnce('ownDispatcher', 'exit');
printsOnce('rejectsLast', 'signal');

test.run();
