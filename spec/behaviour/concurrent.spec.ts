// Handlers that run side by side, their signals, and those that are given up on.
import { ATTR, end, init, Package, reset } from 'attribute-handlers';
import { OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep, throwsCode, warningsOf } from '../support/expect.js';
import { recorder } from '../support/recorder.js';
import { gate, resources } from '../support/resources.js';

const test = suite('concurrent');
test.before.each(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

const untilAborted = (signal) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

test('neighbours of one order overlap in each phase, and others keep them apart', async () => {
  const steps = [];
  let atWork = 0;
  const { Note, init, end } = recorder(
    {
      phases: ['check', 'init', 'end'],
      concurrent: ([name]) => name !== 'x',
      order: ([name]) => (name === 'z' ? 1 : 0),
    },
    async ({ data: [name] }) => {
      steps.push(atWork++ ? steps.pop() + name : name);
      await sleep();
      atWork--;
    },
  );
  for (const name of 'abxcdz') Note(name)([]);
  await init();
  await end();
  assert.is(steps.join(' '), 'ab x cd z ab x cd z z dc x ba');
});

test('a hook for another phase does not part them, and keeps its place in end', async () => {
  const { log, hook } = resources();
  const second = gate();
  hook('a', { concurrent: true, open: () => second.wait().then(sleep) });
  OnEnd()(() => log.push('report'));
  OnCheck()(() => {});
  hook('b', { concurrent: true, open: second.open });
  await init();
  await end();
  assert.equal(log, ['open b', 'open a', 'close b', 'report', 'close a']);
});

test('a failure aborts and awaits the others, rolls back and reports every failure', async () => {
  const { log, Resource, hook } = resources({ concurrent: true, abortable: true });
  const abortError = () => Promise.reject(new DOMException('stopped', 'AbortError'));
  new Resource('quick');
  new Resource('obeys', { open: untilAborted });
  new Resource('as Node does', { open: (signal) => untilAborted(signal).catch(abortError) });
  new Resource('deaf', { open: () => sleep(5) });
  for (const text of ['first', 'second']) new Resource(text, { open: () => Promise.reject(text) });
  hook('unreached');
  const { errors } = await rejectsCode(init(), 'INIT_FAILED');
  assert.equal(
    errors.map(({ cause }) => cause),
    ['first', 'second'],
  );
  assert.equal(log, ['open quick', 'open deaf', 'close deaf', 'close quick']);
});

test('after a failure, only the objects that started get their OnEnd', async () => {
  const closed = [];
  @Package()
  class Client {
    constructor(readonly name) {}
    @OnEnd() flush() {
      closed.push(`flush ${this.name}`);
    }
    @OnInit({ concurrent: true }) async open() {
      if (this.name === 'bad') throw new Error('no');
    }
    @OnEnd() close() {
      closed.push(`close ${this.name}`);
    }
  }
  for (const name of ['a', 'bad', 'b']) new Client(name);
  await rejectsCode(init(), 'INIT_FAILED');
  assert.equal(closed, ['close b', 'flush b', 'close a', 'flush a']);
});

test('an AbortError without an abort is a failure', async () => {
  OnInit()(() => Promise.reject(new DOMException('my own', 'AbortError')));
  await rejectsCode(init(), 'INIT_FAILED', 'my own');
});

test('a signal aborts at the timeout, and never after the call has settled', async () => {
  const { Note, events, check } = recorder({ timeout: 5 }, ({ data: [hangs], signal }) =>
    hangs ? untilAborted(signal) : undefined,
  );
  Note(false)([]);
  Note(true)([]);
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED');
  assert.equal([events[0].signal.aborted, errors.length], [false, 1]);
  assert.is(events[1].signal.reason, errors[0]);
});

test('a hook gets the signal only if it is abortable', async () => {
  const seen = [];
  for (const Hook of [OnCheck, OnInit, OnEnd]) {
    for (const abortable of [false, true]) Hook({ abortable })((...args) => void seen.push(args));
  }
  await init();
  await end();
  assert.equal(
    seen.map((args) => args.map((arg) => arg instanceof AbortSignal)),
    [[], [true], [], [true], [true], []],
  );
});

test("a clean-up that comes after the timeout runs on arrival, and is not the next round's", async () => {
  const [log, late] = [[], gate()];
  const results = [late.wait(), () => log.push('second')];
  OnInit({ timeout: 5 })(() => results.shift());
  await rejectsCode(init(), 'INIT_FAILED', '5 ms');
  await reset();
  await init();
  late.open(() => log.push('first'));
  await sleep();
  assert.equal(log, ['first']);
  await end();
  assert.equal(log, ['first', 'second']);
});

test('a handler that fails after its timeout is printed', async () => {
  const late = gate();
  OnInit({ timeout: 5 })(late.wait);
  await rejectsCode(init(), 'INIT_FAILED');
  const printed = await warningsOf(() => late.fail(new Error('too late')) ?? sleep());
  assert.match(printed.join(), 'too late');
});

test('a bare thenable is awaited, and may give the clean-up', async () => {
  const log = [];
  // biome-ignore lint/suspicious/noThenProperty: it is a thenable on purpose
  OnInit()(() => ({ then: (done) => void setTimeout(done, 5, () => log.push('closed')) }));
  await init();
  await end();
  assert.equal(log, ['closed']);
});

test('a bad value for concurrent or abortable is refused', () => {
  throwsCode(() => ATTR({ name: 'A', concurrent: 1 }, () => {}), 'BAD_OPTION', 'concurrent');
  throwsCode(() => ATTR({ name: 'A', concurrent: () => 1 }, () => {})(), 'BAD_OPTION', 'true or');
  throwsCode(() => OnInit({ abortable: 'yes' }), 'BAD_ARGUMENTS', 'abortable');
});

test.run();
