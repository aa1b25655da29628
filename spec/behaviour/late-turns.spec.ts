// How late declarations, disposals and calls take turns outside any scope.
import { dispose, Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep } from '../support/expect.js';
import { recorder } from '../support/recorder.js';

/** A started program with a class `Part`, whose handlers take a turn of the event loop. */
async function startedProgram() {
  const log = [];
  const options = { phases: ['init', 'end'], perInstance: true };
  const { Note, init, end } = recorder(options, async ({ phase, instance }) => {
    log.push(`${phase} ${instance.name}`);
    await sleep();
    instance.hooks[phase]?.();
    log.push('done');
  });
  @Package()
  class Part {
    constructor(
      readonly name,
      readonly hooks = {},
    ) {}
    @Note() hook() {}
  }
  await init();
  return { Part, log, init, end };
}

const inTurn = (...calls) => calls.flatMap((call) => [call, 'done']);

test('an instance that is disposed as it is made catches up first', async () => {
  const { Part, log } = await startedProgram();
  await dispose(new Part('connection'));
  assert.equal(log, inTurn('init connection', 'end connection'));
});

test('an instance that is disposed as it is made gets a handler that is for end alone', async () => {
  const { Note, log, init } = recorder({ phases: ['end'], perInstance: true });
  @Package()
  class Connection {
    @Note('connection') close() {}
  }
  await init();
  await dispose(new Connection());
  assert.equal(log(), ['end connection']);
});

test('end waits for a disposal that nobody awaited', async () => {
  const { Part, log, init, end } = await startedProgram();
  const transaction = new Part('transaction');
  new Part('database');
  await init();
  log.length = 0;
  dispose(transaction);
  await end();
  assert.equal(log, inTurn('end transaction', 'end database'));
});

test('what is disposed has closed before its successor opens', async () => {
  const { Part, log, init } = await startedProgram();
  const old = new Part('old');
  await init();
  dispose(old);
  new Part('new');
  await init();
  assert.equal(log, inTurn('init old', 'end old', 'init new'));
});

test('init() waits for what a late handler makes after an await', async () => {
  const { Part, log, init } = await startedProgram();
  new Part('owner', { init: () => new Part('child') });
  await init();
  assert.equal(log, inTurn('init owner', 'init child'));
});

test('once a late failure has been reported, init() resolves', async () => {
  const { Part, log, init } = await startedProgram();
  const refuse = () => {
    throw new Error('refused');
  };
  new Part('bad', { init: refuse });
  await rejectsCode(init(), 'INIT_FAILED', 'refused');
  await init();
  new Part('good');
  await init();
  assert.equal(log, ['init bad', ...inTurn('init good')]);
});

test.run();
