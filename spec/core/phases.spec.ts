import { attach, definePackage } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep } from '../support/expect.js';
import { recorder } from '../support/recorder.js';
import { onSteadyClock } from '../support/steady-clock.js';

/** Declares one value for each name. A name such as `b!init` fails in that phase. */
function program(...names) {
  const recording = recorder({ phases: ['check', 'init', 'end'] }, ({ phase, symbol }) => {
    if (symbol.endsWith(`!${phase}`)) throw new Error(`${symbol} broke`);
  });
  const packages = names.map((symbol) => {
    const pkg = definePackage(symbol);
    attach([], recording.Note(symbol[0]), { symbol, package: pkg });
    return pkg;
  });
  return { ...recording, packages };
}

test('dispatch stays synchronous until it meets a promise', () => {
  const { log, init, dispatcher } = program('a');
  assert.is(dispatcher.phase, 'declare');
  init();
  assert.equal([log(), dispatcher.phase], [['check a', 'init a'], 'init']);
});

test('check runs every handler, reports all errors in one, and nothing follows', async () => {
  const { log, check, init, end } = program('a!check', 'b', 'c!check');
  const error = await rejectsCode(
    init(),
    'CHECK_FAILED',
    '2 errors',
    'a!check broke',
    'c!check broke',
  );
  assert.equal(
    error.errors.map(({ code, cause }) => [code, cause.message]),
    [
      ['HANDLER_FAILED', 'a!check broke'],
      ['HANDLER_FAILED', 'c!check broke'],
    ],
  );
  await rejectsCode(check(), 'CHECK_FAILED');
  await end();
  assert.equal(log(), ['check a', 'check b', 'check c']);
});

test('a failed init stops, ends what came before, and keeps rejecting', async () => {
  const { log, check, init, end } = program('a!end', 'b', 'c!init', 'd');
  const error = await rejectsCode(init(), 'INIT_FAILED', 'c!init broke', 'a!end broke');
  assert.is(error.cause.message, 'c!init broke');
  await rejectsCode(init(), 'INIT_FAILED');
  await rejectsCode(check(), 'INIT_FAILED');
  await end();
  assert.equal(log().slice(4), ['init a', 'init b', 'init c', 'end b', 'end a']);
});

test('disposing what failed lets start-up go on', async () => {
  const { log, init, packages } = program('a!check', 'b!init', 'c');
  await rejectsCode(init(), 'CHECK_FAILED');
  await packages[0].dispose();
  await rejectsCode(init(), 'INIT_FAILED');
  await packages[1].dispose();
  await init();
  assert.equal(log().slice(3), ['init b', 'init c']);
});

test('end runs every handler and reports all errors, as dispose does', async () => {
  const { log, init, end, packages } = program('a!end', 'b', 'c!end', 'd!end');
  await init();
  await rejectsCode(packages[3].dispose(), 'END_FAILED', 'd!end broke');
  assert.is((await rejectsCode(end(), 'END_FAILED')).errors.length, 2);
  await end();
  assert.equal(log().slice(8), ['end d', 'end c', 'end b', 'end a']);
});

test(
  'a handler that outlasts its timeout fails',
  onSteadyClock(async () => {
    const fixed = recorder({ timeout: 5 }, () => new Promise(() => {}));
    const perUse = recorder({ timeout: ([limit]) => limit, dispatcher: fixed.dispatcher }, () =>
      sleep(30),
    );
    attach(function slow() {}, [fixed.Note(), perUse.Note(1), perUse.Note(), perUse.Note(60_000)]);
    const { errors } = await rejectsCode(fixed.check(), 'CHECK_FAILED', 'Note on slow', '5 ms');
    assert.equal(
      errors.map(({ code }) => code),
      ['HANDLER_TIMEOUT', 'HANDLER_TIMEOUT'],
    );
  }),
);

test('anything may be thrown', async () => {
  const { Note, check } = recorder({}, ({ data }) => Promise.reject(data[0]));
  const thrown = [undefined, 'text', Object.create(null), Symbol('odd')];
  for (const value of thrown) Note(value)([]);
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED');
  assert.equal(
    errors.map(({ cause }) => cause),
    thrown,
  );
});

test.run();
