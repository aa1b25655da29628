import { ATTR, attach, attachMembers, dispose, Package, unwrap, wrap } from 'attribute-handlers';
import { Memoize, OnEnd, ReadOnly } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { survivors, throwsCode } from '../support/expect.js';

let clock = 0;
const tick = (..._args) => ++clock;

/** The names of the calls whose result is another after `action`. */
function forgotten(calls, action) {
  const before = Object.values(calls).map((call) => call());
  action();
  return Object.keys(calls).filter((name, position) => calls[name]() !== before[position]);
}

function family() {
  class Repo {
    @Memoize() find(_id) {
      return tick();
    }
    @Memoize() get size() {
      return tick();
    }
    @Memoize() static find(_id) {
      return tick();
    }
    @Memoize() static open() {
      return tick();
    }
    plain() {}
  }
  class Sub extends Repo {}
  const [a, b, sub] = [new Repo(), new Repo(), new Sub()];
  const calls = {
    a1: () => a.find(1),
    a2: () => a.find(2),
    size: () => a.size,
    b1: () => b.find(1),
    sub1: () => sub.find(1),
    static1: () => Repo.find(1),
    subStatic1: () => Sub.find(1),
    open: () => Repo.open(),
  };
  return { Repo, Sub, a, calls };
}

const CLEARINGS = {
  "an instance's method": [({ a }) => [a, 'find'], 'a1 a2'],
  'one call': [({ a }) => [a, 'find', { args: [1] }], 'a1'],
  'a call that was never made': [({ a }) => [a, 'find', { args: [1, 2] }], ''],
  'a getter': [({ a }) => [a, 'size'], 'size'],
  'an instance': [({ a }) => [a], 'a1 a2 size'],
  "a class's method": [({ Repo }) => [Repo, 'find'], 'a1 a2 b1 sub1'],
  'one call on every instance': [({ Repo }) => [Repo, 'find', { args: [1] }], 'a1 b1 sub1'],
  'an inherited method': [({ Sub }) => [Sub, 'find'], 'sub1'],
  'a static namesake': [({ Repo }) => [Repo, 'find', { static: true }], 'static1 subStatic1'],
  'an inherited static': [({ Sub }) => [Sub, 'find', { static: true }], 'subStatic1'],
  'a static without a namesake': [({ Repo }) => [Repo, 'open'], 'open'],
  'all statics': [({ Repo }) => [Repo, undefined, { static: true }], 'static1 subStatic1 open'],
  'a class': [({ Repo }) => [Repo], 'a1 a2 size b1 sub1 static1 subStatic1 open'],
  'a subclass': [({ Sub }) => [Sub], 'sub1 subStatic1'],
  'a method as a function': [({ a }) => [a.find], 'a1 a2 b1 sub1'],
};

for (const [title, [argumentsFor, expected]] of Object.entries(CLEARINGS)) {
  test(`clearing ${title} forgets just that`, () => {
    const made = family();
    const clear = () => Memoize.clear(...argumentsFor(made));
    assert.is(forgotten(made.calls, clear).join(' '), expected);
    assert.is(forgotten(made.calls, () => {}).join(' '), '', 'and results are kept again');
  });
}

test('a function is cleared alone, whole or by its key', () => {
  const use = Memoize({ key: ({ id }) => id });
  const [first, second] = [use(tick), use(tick)];
  Memoize.clear(first);
  const calls = {
    one: () => first({ id: 1 }),
    two: () => first({ id: 2 }),
    other: () => second({ id: 1 }),
  };
  const args = [{ id: 1 }];
  assert.equal(
    forgotten(calls, () => Memoize.clear(first, undefined, { args })),
    ['one'],
  );
  assert.equal(
    forgotten(calls, () => Memoize.clear(first, { args })),
    ['one'],
  );
  assert.equal(
    forgotten(calls, () => Memoize.clear(first)),
    ['one', 'two'],
  );
});

test('a function is cleared through a wrap or a replacement', () => {
  const Plain = wrap({ name: 'Plain' }, () => ({}));
  const Replaced = ATTR({ name: 'Replaced', phases: ['declare'] }, ({ referent, replace }) =>
    replace(() => referent()),
  );
  const memoized = () => Memoize()(() => tick());
  for (const call of [
    Plain()(memoized()),
    Replaced()(memoized()),
    Memoize()(memoized()),
    attach(() => tick(), [Replaced(), Memoize()]),
  ]) {
    Memoize.clear(call);
    assert.equal(
      forgotten({ call }, () => Memoize.clear(call)),
      ['call'],
    );
  }
});

test('an override is cleared with the method that it calls, and attachMembers counts', () => {
  class Base {
    find() {
      return tick();
    }
  }
  attachMembers(Base, { find: Memoize() });
  class Sub extends Base {
    @Memoize() find() {
      return super.find();
    }
  }
  const sub = new Sub();
  assert.equal(
    forgotten({ find: () => sub.find() }, () => Memoize.clear(sub, 'find')),
    ['find'],
  );
});

test('a function that an instance or class has stored is cleared with it', () => {
  class View {
    render = Memoize()(() => tick());
    static layout = Memoize()(() => tick());
  }
  const [a, b] = [new View(), new View()];
  const calls = { a: () => a.render(), b: () => b.render(), layout: () => View.layout() };
  assert.equal(
    forgotten(calls, () => Memoize.clear(a)),
    ['a'],
  );
  assert.equal(
    forgotten(calls, () => Memoize.clear(View, 'layout')),
    ['layout'],
  );
});

test('a class with hooks, or a wrapped one, is cleared as any other', () => {
  @ReadOnly()
  @Package()
  class Pool {
    @OnEnd() close() {}
    @Memoize() size() {
      return tick();
    }
  }
  const pool = new Pool();
  for (const target of [pool, Pool]) {
    assert.equal(
      forgotten({ size: () => pool.size() }, () => Memoize.clear(target, 'size')),
      ['size'],
    );
  }
  return dispose(pool);
});

test('a memoized function on a plain object is cleared as its method', () => {
  const api = { find: Memoize()(tick) };
  const { find } = api;
  const calls = { method: () => api.find(), loose: () => find() };
  assert.equal(
    forgotten(calls, () => Memoize.clear(api, 'find')),
    ['method', 'loose'],
  );
  assert.equal(
    forgotten(calls, () => Memoize.clear(api)),
    ['method', 'loose'],
  );
});

test('an instance and its proxy are cleared together, by either', () => {
  const { a } = family();
  const view = ReadOnly()(a);
  const calls = { real: () => a.find(1), view: () => view.find(1) };
  for (const target of [view, unwrap(view)]) {
    for (const options of [{}, { args: [1] }]) {
      assert.equal(
        forgotten(calls, () => Memoize.clear(target, 'find', options)),
        ['real', 'view'],
      );
    }
  }
});

test('a call in flight is not kept, and does not displace a later one', async () => {
  const finish = [];
  const load = Memoize()(() => new Promise((resolve, reject) => finish.push({ resolve, reject })));
  const first = load();
  Memoize.clear(load, { args: [] });
  const second = load();
  finish[0].reject('old');
  finish[1].resolve('new');
  assert.equal([await first.catch(String), await second], ['old', 'new']);
  assert.is(load(), second);
});

test('a call that clears itself is not kept, and one that clears another is', () => {
  const load = Memoize()((_id) => {
    Memoize.clear(load, { args: [1] });
    return tick();
  });
  assert.is.not(load(1), load(1));
  assert.is(load(2), load(2));
});

test('an instance that has been idle through many clearings misses none', () => {
  const { Repo, calls } = family();
  const clearMany = () => {
    for (let id = 1; id < 3000; id++) Memoize.clear(Repo, 'find', { args: [id] });
  };
  assert.equal(forgotten(calls, clearMany), ['a1', 'a2', 'b1', 'sub1']);
});

test('clearing lets go of the results, and keeps no instance alive', async () => {
  class Store {
    @Memoize() load() {
      return {};
    }
  }
  const store = new Store();
  const references = [store.load(), new Store()].map((each) => new WeakRef(each));
  references[1].deref().load();
  Memoize.clear(store);
  assert.is(await survivors(references), 0);
  assert.ok(store.load());
});

test('what has no Memoize, and bad options, are refused before anything is forgotten', () => {
  const { Repo, a, calls } = family();
  const refuseAll = () => {
    for (const target of [tick, {}, Object.create(null), class {}]) {
      throwsCode(() => Memoize.clear(target), 'BAD_TARGET', 'this target has no Memoize');
    }
    for (const member of ['plain', 'missing', 'open']) {
      throwsCode(() => Memoize.clear(a, member), 'BAD_TARGET', `${member} of this target`);
    }
    throwsCode(() => Memoize.clear(Repo, 'size', { static: true }), 'BAD_TARGET', 'size');
    throwsCode(() => Memoize.clear(Repo, 'open', { static: false }), 'BAD_TARGET', 'open');
    throwsCode(() => Memoize.clear(undefined), 'BAD_TARGET', 'pass a function');
    throwsCode(() => Memoize.clear(a, a.find), 'BAD_TARGET', "a method's key");
    throwsCode(() => Memoize.clear(a, 'find', { args: 1 }), 'BAD_OPTION', 'args', 'array');
    throwsCode(() => Memoize.clear(a, 'find', { arg: [1] }), 'BAD_OPTION', '"arg"');
    throwsCode(() => Memoize.clear(a, { args: [1] }), 'BAD_OPTION', 'Name the method');
  };
  assert.equal(forgotten(calls, refuseAll), []);
});

test("a class's clearing reaches its subclasses' own methods, and a prototype stands for its class", () => {
  class Base {
    @Memoize() find() {
      return tick();
    }
  }
  class Derived extends Base {
    @Memoize() override find() {
      return super.find() * 10;
    }
    @Memoize() list() {
      return tick();
    }
  }
  const derived = new Derived();
  const calls = { find: () => derived.find(), list: () => derived.list() };
  const after = (...args) => String(forgotten(calls, () => Memoize.clear(...args)));
  assert.equal(
    [after(Base, 'find'), after(Base), after(Base.prototype, 'find')],
    ['find', 'find,list', 'find'],
  );
});

test.run();
