import { ATTR, attach, createDispatcher, packageOf, scalar, wrap } from 'attribute-handlers';
import { Validate } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { survivors } from '../support/expect.js';

function setUp(options) {
  const dispatcher = createDispatcher();
  return { ...dispatcher, Note: ATTR({ name: 'Note', dispatcher, ...options }, () => {}) };
}

function makeUnlisted(Note, Holder) {
  const holder = new Holder();
  holder.items.push(1);
  const values = [holder, Note()([]), Note()({}), attach(scalar(1), Note()), Note()(() => {})];
  for (const value of values) Note.has(value);
  return values.map((value) => new WeakRef(value));
}

test('unlisted values are held while a handler is due, and no longer', async () => {
  const phases = ['check', 'init'];
  const { Note, check, init } = setUp({ types: ['VAR', 'CODE'], phases, listed: false });
  class Holder {
    @Note() accessor items = [];
  }
  const early = makeUnlisted(Note, Holder);
  await check();
  assert.is(await survivors(early), 5);
  await init();
  assert.is(await survivors(early), 0);
  assert.is(await survivors(makeUnlisted(Note, Holder)), 0);
});

test('a value that instances share keeps at most one of them', async () => {
  const { Note } = setUp({ types: ['ARRAY'], phases: ['declare'] });
  const shared = [];
  class Holder {
    @Note() accessor items = shared;
  }
  const references = Array.from({ length: 20 }, () => {
    const holder = new Holder();
    holder.items.length = 0;
    return new WeakRef(holder);
  });
  assert.ok((await survivors(references)) <= 1);
});

test('a long-lived value keeps none of the proxies that were made of it', async () => {
  const Wrapped = wrap({ name: 'Wrapped' }, () => ({}));
  const shared = {};
  const references = [1, 2, 3].map(() => new WeakRef(Wrapped()(shared)));
  assert.is(await survivors(references), 0);
  assert.not(Wrapped.has(shared));
});

test('the rows of a long-lived list do not keep the validated values that have read them', async () => {
  const log = [{ read: 0 }];
  function addAndRead() {
    const request = { log };
    const validated = Validate(z.any())(request);
    validated.log.push({ read: 0 });
    for (const row of validated.log.slice(-2)) row.read++;
    return new WeakRef(request);
  }
  const references = Array.from({ length: 20 }, addAndRead);
  // The list keeps its latest holder, and the engine's compiler may hold another for a moment.
  assert.ok((await survivors(references)) <= 3);
  assert.is(log.length, 21);
});

for (const [title, takeOut] of Object.entries({
  popped: (job) => job.rows.pop(),
  'replaced by an assignment': (job) => Object.assign(job, { rows: [] }),
  'popped and then read': (job) => job.rows.pop().unread.count,
})) {
  test(`a row that is ${title} does not keep its former owner`, async () => {
    class Job {
      @Validate(z.any()) accessor rows = [];
    }
    const rows = Array.from({ length: 20 }, () => ({ part: { count: 0 }, unread: { count: 0 } }));
    const references = rows.map((row) => {
      const job = new Job();
      job.rows = [];
      job.rows.push(row);
      job.rows[0].part.count++;
      takeOut(job);
      return new WeakRef(job);
    });
    assert.ok((await survivors(references)) <= 2);
    assert.is(rows[0].part.count, 1);
  });
}

test('a class is kept until it is disposed', async () => {
  const { Note, init } = setUp({ phases: ['check', 'end'] });
  const define = () => {
    class Reloaded {
      @Note() method() {}
    }
    Note.get(Reloaded, 'method');
    return new WeakRef(Reloaded);
  };
  const reference = define();
  await init();
  assert.is(await survivors([reference]), 1);
  await packageOf(reference.deref()).dispose();
  assert.is(await survivors([reference]), 0);
});

test.run();
