import { AsyncLocalStorage } from 'node:async_hooks';
import { attach, dispose, Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep, throwsCode } from '../support/expect.js';
import { ALL_PHASES, recorder } from '../support/recorder.js';

const LATER_PHASES = ['check', 'init', 'end'];

function failing() {
  return recorder({ phases: LATER_PHASES }, ({ phase, data }) => {
    if (data[1] === phase) throw new Error('refused');
  });
}

test('a late value catches up at once, on the phases that have passed', async () => {
  const { Note, log, check, init, end } = recorder({ phases: LATER_PHASES });
  await check();
  Note('a')([]);
  assert.equal(log(), ['check a']);
  await init();
  Note('b')([]);
  assert.equal(log().slice(1), ['init a', 'check b', 'init b']);
  await end();
  assert.equal(log().slice(4), ['end b', 'end a']);
});

test('late classes catch up in a microtask, all checks before any init', async () => {
  const { Note, events, log, init } = recorder({ phases: LATER_PHASES });
  await init();
  @Package()
  class _First {
    @Note('b') static b() {}
    @Note('a') a() {}
  }
  Note('value')([]);
  @Note('c')
  class _Second {}
  assert.equal(log(), ['check value', 'init value']);
  await null;
  assert.equal(log().slice(2), ['check a', 'check b', 'check c', 'init a', 'init b', 'init c']);
  assert.is(events[2].package.name, '_First');
});

test("a late value's error is thrown right there, and affects nothing else", async () => {
  const { Note, log, init } = failing();
  Note('early')([]);
  await init();
  const value = [];
  throwsCode(() => attach(value, [Note('a'), Note('b', 'init')]), 'INIT_FAILED', 'refused');
  assert.equal(log().slice(4), ['init a', 'init b,init', 'end a']);
  assert.not(Note.has(value));
  await init();
});

test('init() rejects once with the error of a class that was just imported', async () => {
  const { Note, log, init } = failing();
  await init();
  class _Plugin {
    @Note('good') good() {}
    @Note('bad', 'check') bad() {}
  }
  await null;
  await rejectsCode(init(), 'CHECK_FAILED', 'Note on bad');
  await init();
  assert.equal(log(), ['check good', 'check bad,check']);
});

test('a value declared by a running handler queues behind it, and init() waits', async () => {
  const finished = [];
  const { Note, init } = recorder({ phases: ['init'] }, async ({ data: [name] }) => {
    if (name === 'outer') Note('inner')([]);
    await sleep(name === 'outer' ? 10 : 1);
    finished.push(name);
  });
  Note('outer')([]);
  await init();
  assert.equal(finished, ['outer', 'inner']);
});

test('an instance catches up as it is used', async () => {
  const { Note, log, init, end } = recorder({ types: ['SCALAR'], phases: LATER_PHASES });
  class Counter {
    @Note('n') accessor count = 0;
  }
  await init();
  new Counter().count++;
  assert.equal(log(), ['check n', 'init n']);
  await end();
  assert.is(log()[2], 'end n');
});

test('after end, only declare runs', async () => {
  const { Note, log, init, end } = recorder({ phases: ALL_PHASES });
  await init();
  await end();
  Note('value')([]);
  class _Late {
    @Note('member') method() {}
  }
  await init();
  await end();
  assert.equal(log(), ['declare value', 'declare member']);
});

test('what is queued keeps the async context in which it was made', async () => {
  const [storage, seen] = [new AsyncLocalStorage(), []];
  const { Note, init, end } = recorder(
    { phases: ['init', 'end'], perInstance: true },
    ({ phase }) => {
      seen.push(`${phase} ${storage.getStore()}`);
      return sleep(1);
    },
  );
  @Package()
  class Connection {
    @Note() open() {}
  }
  await init();
  const first = storage.run('a', () => Note()([]));
  storage.run('b', () => Note()([]));
  for (const name of ['c', 'd']) storage.run(name, () => new Connection());
  storage.run('e', () => dispose(first));
  await storage.run('f', end);
  assert.equal(seen, ['init a', 'end e', 'init b', 'init c', 'init d', 'end f', 'end f', 'end f']);
});

test.run();
