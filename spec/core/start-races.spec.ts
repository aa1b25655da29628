// Calls of `start` that meet `end`, `reset`, a disposal or an abort.
import { check, dispose, end, init, reset, start } from 'attribute-handlers';
import { OnCheck, OnInit } from 'attribute-handlers/handlers';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep, warningsOf } from '../support/expect.js';
import { gate, resources } from '../support/resources.js';

const test = suite('races of start');
test.before.each(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

test('an end handler that a queued reset will wait for may call start', async () => {
  const [connected, checked, log] = [gate(), gate(), []];
  const close = () => start(() => log.push('built'));
  await check();
  const abandoned = start(() => OnInit()(() => connected.wait().then(() => close)));
  await Promise.all([rejectsCode(abandoned, 'ALREADY_ENDED'), reset()]);

  OnCheck()(() => checked.wait());
  const calls = [check(), reset()];
  connected.open();
  await sleep();
  checked.open();
  await Promise.all(calls);
  assert.equal(log, ['built']);
});

test('a start that a reset overtakes waits for the check that follows it', async () => {
  const log = [];
  const settings = OnCheck()(() => log.push('check'));
  await Promise.all([start(() => log.push('build')), reset({ check: true })]);
  assert.equal(log, ['check', 'check', 'build']);
  assert.ok(OnCheck.has(settings));
});

test('what a handler declares after its scope has ended never starts', async () => {
  const [connected, log] = [gate(), []];
  const close = () => {
    log.push('closed');
    OnInit()(function straggler() {
      log.push('started');
    });
  };
  await check();
  const abandoned = start(() => OnInit()(() => connected.wait().then(() => close)));
  await Promise.all([rejectsCode(abandoned, 'ALREADY_ENDED'), reset()]);
  connected.open();
  await sleep();
  await reset();
  await init();
  assert.equal(log, ['closed']);
});

test("a scope's roll-back waits for one of its objects that is being disposed", async () => {
  const [{ log, Resource }, closing, opening] = [resources(), gate(), gate()];
  await check();
  const made = {};
  const started = start(() => {
    new Resource('connection');
    made.cursor = new Resource('cursor', { close: closing.wait });
    new Resource('bad', { open: opening.wait });
  });
  const calls = [dispose(made.cursor), rejectsCode(started, 'INIT_FAILED')];
  opening.fail(new Error('refused'));
  await sleep();
  closing.open();
  await Promise.all(calls);
  assert.equal(log.slice(2), ['close cursor', 'close connection']);
});

test("a failure of the program's check is printed if the start that ran it was aborted", async () => {
  const [reading, controller] = [gate(), new AbortController()];
  OnCheck()(reading.wait);
  const started = start(() => {}, { signal: controller.signal });
  controller.abort('gone');
  assert.is(await started.catch((reason) => reason), 'gone');
  reading.fail(new Error('no settings'));
  const printed = await warningsOf(sleep);
  assert.match(printed.join(), 'no settings');
});

test('each step of end waits for a disposal in a scope whose turn is yet to come', async () => {
  const [{ log, Resource }, draining, closing] = [resources(), gate(), gate()];
  await init();
  const scope = await start(() => new Resource('transaction', { close: closing.wait }));
  new Resource('cache');
  new Resource('server', { close: draining.wait });
  await init();
  const calls = [end(), dispose(scope.value)];
  draining.open();
  await sleep();
  closing.open();
  await Promise.all(calls);
  assert.equal(log.slice(3), ['close server', 'close transaction', 'close cache']);
});

test.run();
