import { runInNewContext } from 'node:vm';
import { attach, check, dispose, scalar, unwrap } from 'attribute-handlers';
import {
  Cycle,
  Deprecated,
  Env,
  Locked,
  Memoize,
  Name,
  OnInit,
  Purpose,
  Unit,
  Watch,
} from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, sleep, survivors, throwsCode } from '../support/expect.js';
import { onSteadyClock } from '../support/steady-clock.js';

test('Watch reports each change with its path', () => {
  const changes = [];
  const callback = () => {};
  const shared = { n: 1 };
  const raw = {
    a: shared,
    b: [shared],
    map: new Map([['k', { n: 1 }]]),
    date: new Date(0),
    callback,
  };
  raw.self = raw;
  const value = Watch(({ path, value, previous }) =>
    changes.push([path.join('.'), value, previous]),
  )(raw);
  value.self.a.n = 2;
  value.b[0].n = 3;
  value.b[0].n = 3;
  value.b.push('x');
  delete value.a;
  Object.defineProperty(value, 'added', { value: 1 });
  value.map.get('k').n = 2;
  [...value.map.values()][0].n = 3;
  value.map.delete('absent');
  value.map.clear();
  value.date.setTime(5);
  Object.create(value).own = 1;
  assert.equal(changes, [
    ['a.n', 2, 1],
    ['b.0.n', 3, 2],
    ['b.1', 'x', undefined],
    ['a', undefined, shared],
    ['added', 1, undefined],
    ['map.k.n', 2, 1],
    ['map.k.n', 3, 2],
    ['map', new Map(), new Map([['k', { n: 3 }]])],
    ['date', new Date(5), new Date(0)],
  ]);
  assert.is(value.callback, callback);
  assert.is(unwrap(value), raw);
});

test('Watch on an accessor tells the listener whose it is', () => {
  const changes = [];
  class Player {
    @Watch((change, { symbol, instance }) => changes.push({ ...change, symbol, instance }))
    accessor score = 0;
  }
  const player = new Player();
  player.score++;
  assert.equal(changes, [{ path: [], value: 1, previous: 0, symbol: 'score', instance: player }]);
});

test('Cycle gives the next value at each read, per instance', () => {
  class Table {
    @Cycle(['odd', 'even']) accessor row = '';
  }
  const [first, second] = [new Table(), new Table()];
  assert.equal([first.row, first.row, first.row, second.row], ['odd', 'even', 'odd', 'odd']);
  throwsCode(() => Object.assign(first, { row: 'x' }), 'READ_ONLY');
  throwsCode(() => Cycle([]), 'BAD_ARGUMENTS');
});

function counted(options, compute = (...args) => args.length) {
  const calls = [];
  const memoized = Memoize(options)((...args) => {
    calls.push(args);
    return compute(...args);
  });
  return { memoized, calls };
}

test('Memoize compares arguments as Map keys', () => {
  const { memoized, calls } = counted();
  const object = {};
  const lists = [[], [undefined], [1], ['1'], [1, 2], [Number.NaN], [object], [{}]];
  for (const args of [...lists, ...lists]) assert.is(memoized(...args), args.length);
  assert.equal(calls, lists);
});

test('Memoize keeps the max last used, 1,000 by default', () => {
  const { memoized, calls } = counted({ max: 2 });
  for (const n of [1, 2, 1, 3, 1, 2]) memoized(n);
  assert.equal(calls.flat(), [1, 2, 3, 2]);
  const many = counted();
  for (const n of [...Array(1001).keys(), 1, 0]) many.memoized(n);
  assert.is(many.calls.length, 1002);
  throwsCode(() => Memoize({ max: 0 }), 'BAD_ARGUMENTS', 'max');
  throwsCode(() => Memoize({ size: 1 }), 'BAD_ARGUMENTS', 'size');
});

test(
  'Memoize has key and ttl',
  onSteadyClock(async () => {
    const { memoized, calls } = counted({ key: ({ id }) => id, ttl: 200 });
    memoized({ id: 1 });
    memoized({ id: 1 });
    assert.is(calls.length, 1);
    await sleep(220);
    memoized({ id: 1 });
    assert.is(calls.length, 2);
  }),
);

test('Memoize shares a call in flight, and does not keep a rejection', async () => {
  const { memoized, calls } = counted({}, async () => {
    if (calls.length === 1) throw new Error('flaky');
    return 'fine';
  });
  const first = memoized();
  assert.is(memoized(), first);
  assert.is(await first.catch(({ message }) => message), 'flaky');
  assert.equal([await memoized(), await memoized(), calls.length], ['fine', 'fine', 2]);
});

test('Memoize is per instance, and holds neither instances nor dropped arguments', async () => {
  class Node {
    @Memoize({ max: 1 }) wrapSelf(_key) {
      return { self: this };
    }
  }
  const kept = new Node();
  const use = () => {
    const [node, key] = [new Node(), {}];
    assert.is(node.wrapSelf(1), node.wrapSelf(1));
    assert.is(kept.wrapSelf(1).self, kept);
    kept.wrapSelf(key);
    kept.wrapSelf(2);
    return [new WeakRef(node), new WeakRef(key)];
  };
  assert.is(await survivors(use()), 0);
});

test('Locked runs the calls on one instance in turn, and goes on after a failure', async () => {
  const log = [];
  class Worker {
    @Locked() async work(name) {
      log.push(`+${name}`);
      await sleep(1);
      log.push(`-${name}`);
      if (name === 'a') throw new Error('failed');
    }
  }
  const [one, other] = [new Worker(), new Worker()];
  const results = await Promise.allSettled([one.work('a'), one.work('b'), other.work('x')]);
  assert.equal(log.slice(0, 2), ['+a', '+x']);
  assert.equal(
    log.filter((entry) => !entry.endsWith('x')),
    ['+a', '-a', '+b', '-b'],
  );
  assert.equal(
    results.map(({ status }) => status),
    ['rejected', 'fulfilled', 'fulfilled'],
  );
});

test('Deprecated warns once, with the place of the declaration', () => {
  @Deprecated()
  class Old {
    @Deprecated('Use size.') accessor length = 1;
    @Deprecated('Use read().') load() {
      return this.length;
    }
  }
  const { warn } = console;
  const warnings = [];
  console.warn = (text) => warnings.push(text.replace(/\(.*ready-made\.spec\.ts:\d+\)/, '(here)'));
  const results = [new Old().load(), new Old().load()];
  console.warn = warn;
  assert.equal(results, [1, 1]);
  assert.equal(warnings, [
    'Old (here) is deprecated.',
    'load (here) is deprecated. Use read().',
    'length (here) is deprecated. Use size.',
  ]);
});

test('descriptions are tags with one text', () => {
  const speed = attach(scalar(0), [Name('Speed'), Purpose('to plan'), Unit('km/h')]);
  assert.equal(
    [Name, Purpose, Unit].flatMap((attribute) => attribute.get(speed)),
    ['Speed', 'to plan', 'km/h'],
  );
  throwsCode(() => Unit(), 'BAD_ARGUMENTS');
});

test('hooks refuse a getter, and settings an instance field', () => {
  const hook = () => {
    class _A {
      @OnInit() get start() {
        return 1;
      }
    }
  };
  const setting = () => {
    class _A {
      @Env('PORT', z.string()) port = '';
    }
  };
  throwsCode(hook, 'WRONG_PLACE', 'on a method');
  throwsCode(setting, 'WRONG_PLACE', 'static field');
  throwsCode(() => OnInit({ timeout: -1 }), 'BAD_ARGUMENTS');
});

test('Memoize forgets the rejection of a thenable, and of a promise from another realm', async () => {
  // biome-ignore lint/suspicious/noThenProperty: a thenable is the point
  const thenable = () => ({ then: (_resolve, reject) => reject('no') });
  for (const fail of [thenable, runInNewContext('() => Promise.reject("no")')]) {
    const { memoized, calls } = counted(undefined, fail);
    for (const _ of [1, 2]) assert.is(await memoized().then(undefined, String), 'no');
    assert.is(calls.length, 2);
  }
});

test('Memoize refuses a generator, and keeps no iterator', () => {
  const define = () => {
    class _A {
      @Memoize() *ids() {}
    }
  };
  throwsCode(define, 'WRONG_PLACE', 'Memoize on ids', 'array');
  throwsCode(() => Memoize()(async function* ids() {}), 'WRONG_PLACE');
  const { memoized } = counted(undefined, () => [1, 2].values());
  assert.equal(
    [[...memoized()], [...memoized()]],
    [
      [1, 2],
      [1, 2],
    ],
  );
});

test('a memoized function still stands for the one that was written', () => {
  const load = Object.assign(async function load(_id) {}, { stamp: 1 });
  const memoized = Memoize()(load);
  assert.equal([memoized.name, memoized.length, memoized.stamp], ['load', 1, 1]);
  assert.ok(
    unwrap(memoized) === load && Memoize.has(memoized) && memoized instanceof load.constructor,
  );
});

test('the methods of an object that name one lock share it', async () => {
  const log = [];
  const work = async (name) => {
    log.push(`${name}+`);
    await sleep(2);
    log.push(`${name}-`);
  };
  class Account {
    @Locked('balance') deposit() {
      return work('deposit');
    }
    @Locked('balance') withdraw() {
      return work('withdraw');
    }
    @Locked() rename() {
      return work('rename');
    }
  }
  const account = new Account();
  await Promise.all([
    account.deposit(),
    account.withdraw(),
    account.rename(),
    new Account().deposit(),
  ]);
  assert.equal(log.slice(0, 3), ['deposit+', 'rename+', 'deposit+']);
  assert.ok(log.indexOf('withdraw+') > log.indexOf('deposit-'));
});

test('a blank variable is not set if the schema refuses it or makes it 0', async () => {
  process.env.BLANK_SETTING = '';
  class Settings {
    @Env('BLANK_SETTING', z.coerce.number().default(8080)) static port;
    @Env('BLANK_SETTING', z.enum(['a']).default('a')) static mode;
    @Env('BLANK_SETTING', z.string().default('unused')) static prefix;
    @Env('BLANK_SETTING', z.coerce.number()) static required;
  }
  await rejectsCode(check(), 'CHECK_FAILED', 'Env on required', 'it is not set');
  assert.equal([Settings.port, Settings.mode, Settings.prefix], [8080, 'a', '']);
  await dispose(Settings);
});

test.run();
