// biome-ignore-all lint/suspicious/noThenProperty: thenables are the point
import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import { Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sleep } from '../support/expect.js';

function counted(make, options = undefined) {
  const made = [];
  return { made, memoized: Memoize(options)(() => made[made.push(make()) - 1]) };
}

function cancellable() {
  let cancel = () => {};
  const promise = new Promise((_resolve, reject) => {
    cancel = () => reject('cancelled');
  });
  return Object.assign(promise, { cancel });
}

class Task extends Promise<unknown> {
  #reject;
  constructor(executor = (_resolve, _reject) => {}) {
    let rejectThis = () => {};
    super((resolve, reject) => {
      rejectThis = reject;
      executor(resolve, reject);
    });
    this.#reject = rejectThis;
  }
  cancel() {
    this.#reject('cancelled');
  }
}

class Query {
  #filters = [];
  runs = 0;
  constructor(private readonly fails = false) {}
  where(filter) {
    this.#filters.push(filter);
    return this;
  }
  then(resolve, reject) {
    this.runs++;
    return this.fails ? reject('no') : resolve(this.#filters.join());
  }
}

const CANCELLABLE = {
  'a promise with a method': cancellable,
  'a subclass with private members': () => new Task(),
  'a promise with a locked method': () => {
    const promise = cancellable();
    return Object.defineProperty(promise, 'cancel', { writable: false, configurable: false });
  },
};

for (const [title, make] of Object.entries(CANCELLABLE)) {
  test(`${title} can be cancelled, and is then not kept`, async () => {
    const { memoized, made } = counted(make);
    const first = memoized();
    assert.is(memoized(), first);
    assert.instance(first, made[0].constructor);
    first.cancel();
    assert.is(await first.catch(String), 'cancelled');
    memoized();
    assert.is(made.length, 2);
  });
}

test('a member that is data stays up to date', () => {
  const { memoized, made } = counted(() => Object.assign(Promise.resolve(), { progress: 0 }));
  const result = memoized();
  made[0].progress = 1;
  assert.is(result.progress, 1);
});

test('a thenable starts when it is awaited, and once for all callers', async () => {
  const { memoized, made } = counted(() => new Query());
  memoized().where('a');
  await sleep();
  assert.is(made[0].runs, 0);
  assert.equal([await memoized(), await memoized().finally(() => {})], ['a', 'a']);
  assert.equal([made.length, made[0].runs], [1, 1]);
  assert.is(await memoized().where('b'), 'a,b', 'what a method gives is not the kept result');
});

test("a thenable's rejection is not kept, even if it is awaited through a method", async () => {
  for (const chain of [(query) => query, (query) => query.where('a')]) {
    const { memoized, made } = counted(() => new Query(true));
    for (const _ of [1, 2]) assert.is(await chain(memoized()).then(undefined, String), 'no');
    assert.is(made.length, 2);
  }
});

test('a frozen thenable works', async () => {
  const { memoized } = counted(() => Object.freeze({ then: (done) => done(1), where: () => 2 }));
  assert.equal([await memoized(), memoized().where()], [1, 2]);
});

test('a thenable that nobody awaits expires, and one in flight does not', async () => {
  const { memoized, made } = counted(() => ({ then() {}, where() {} }), { ttl: 1 });
  memoized();
  await sleep(5);
  memoized().then();
  await sleep(5);
  memoized();
  assert.is(made.length, 2);
});

test('what has no other members is a true promise, in an async context too', () => {
  const storage = new AsyncLocalStorage();
  for (const make of [async () => {}, () => ({ then() {} })]) {
    assert.ok(types.isPromise(storage.run(1, counted(make).memoized)));
  }
  storage.disable();
});

test.run();
