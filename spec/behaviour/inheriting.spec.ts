// What a replacement keeps. The suite of neighbours shows the same beside real libraries.
import { inspect } from 'node:util';
import { attach, Package, unwrap } from 'attribute-handlers';
import { Deprecated, Memoize, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recorder } from '../support/recorder.js';

function replacer(make, phase = 'declare') {
  return recorder({ phases: [phase] }, ({ referent, replace }) => replace(make(referent)));
}

const passOn = (code) =>
  function (...args) {
    return code.apply(this, args);
  };

/** Another library's decorator, which writes on the method's function. */
const stamp = (value) => (method, _context, descriptor) => {
  (descriptor?.value ?? method).stamp = value;
};

for (const phase of ['declare', 'check', 'init']) {
  test(`a method replaced in ${phase} keeps its name, length and properties`, async () => {
    const { Note, init } = replacer(passOn, phase);
    @Package()
    class Greeter {
      @Note() @stamp('below') hello(_whom) {}
      @stamp('above') @Note() bye() {}
    }
    await init();
    const { hello, bye } = Greeter.prototype;
    assert.equal(
      [hello.name, hello.length, hello.stamp, bye.stamp],
      ['hello', 1, 'below', 'above'],
    );
  });
}

test('a replacement keeps a name and properties of its own', () => {
  const own = Object.assign(function own() {}, { stamp: 'own' });
  const result = replacer(() => own).Note()(Object.assign(() => {}, { stamp: 'old', more: 1 }));
  assert.equal([result === own, own.name, own.stamp, own.more], [true, 'own', 'own', 1]);
});

test("one function in several places does not mix up the places' records", () => {
  const refuse = () => 'refused';
  const { Note } = replacer(() => refuse);
  class Pages {
    @Note() first() {}
    @Note() @stamp('admin') second() {}
    @Note() @stamp('guest') third() {}
  }
  const methods = ['first', 'second', 'third'].map((key) => Pages.prototype[key]);
  assert.equal(
    methods.map((method) => method.stamp),
    [undefined, 'admin', 'guest'],
  );
  assert.equal(
    methods.map((method) => method()),
    Array(3).fill('refused'),
  );
});

test('a frozen replacement still gets the records', () => {
  const { Note } = replacer(() => Object.freeze(() => 'frozen'));
  const result = Note()(Object.assign(() => {}, { stamp: 1 }));
  assert.equal([result(), result.stamp], ['frozen', 1]);
});

test('a function in a static field keeps its records too', () => {
  const { Note } = replacer((box) => passOn(box.value));
  class Tools {
    @Note() static tool = Object.assign(function tool() {}, { stamp: 1 });
  }
  assert.equal([Tools.tool.name, Tools.tool.stamp], ['tool', 1]);
});

const quietly = (action) => {
  const { warn } = console;
  console.warn = () => {};
  try {
    action();
  } finally {
    console.warn = warn;
  }
};

const CLASS_REPLACERS = {
  wrap: () => Watch(() => {}),
  Deprecated: () => Deprecated('x'),
  'a proxy': () => replacer((owner) => new Proxy(owner, {})).Note(),
  'a proxy that forgets new.target': () =>
    replacer((owner) => new Proxy(owner, { construct: (Real, args) => new Real(...args) })).Note(),
};

for (const [title, use] of Object.entries(CLASS_REPLACERS)) {
  test(`a class replaced by ${title} is still the class`, () =>
    quietly(() => {
      @use()
      @use()
      class Account {
        static count = 0;
        static first = Account.open();
        static open() {
          Account.count++;
          return new Account();
        }
        static readLater() {
          return Account.later;
        }
        constructor(readonly owner) {}
        deposit() {}
      }
      class Savings extends Account {}
      Account.count++;
      Account.later = 'set outside';
      assert.is(new Account().constructor, Account);
      assert.is(new Savings().constructor, Savings);
      assert.is(Object.getPrototypeOf(new Account()), Account.prototype);
      assert.equal([Account.name, Account.length, Account.count], ['Account', 1, 2]);
      assert.is(Account.readLater(), 'set outside');
      assert.ok(Account.first instanceof Account && new Savings() instanceof Account);
      assert.not(new Account() instanceof Savings);
      assert.equal(Object.getOwnPropertyNames(Account.prototype), ['constructor', 'deposit']);
      assert.ok(['count', 'first', 'later'].every((key) => Object.keys(Account).includes(key)));
      assert.match(inspect(new Account('ada')), "Account { owner: 'ada' }");
    }));

  test(`a class replaced by ${title} keeps its private statics, and can be frozen`, () =>
    quietly(() => {
      class Counter {
        static #count = 0;
        static step = 1;
        static next() {
          // biome-ignore lint/complexity/noThisInStatic: `this` is what a replacement changes
          return ++this.#count;
        }
      }
      const Replaced = attach(Counter, use());
      assert.equal([Replaced.next(), Counter.next()], [1, 2]);
      assert.ok(Object.isFrozen(Object.freeze(Replaced)) && Object.isFrozen(Counter));
      assert.equal([Replaced.step, Object.keys(Replaced)], [1, ['step']]);
      assert.is(unwrap(Replaced), Counter);
    }));
}

test('a nameless subclass gets the name and the length, and shares the statics', () => {
  const { Note } = replacer((Base) => class extends Base {});
  class Service {
    static count = 0;
    constructor(readonly repo) {}
  }
  const Replaced = Note()(Service);
  Service.count++;
  assert.equal([Replaced.name, Replaced.length, Replaced.count], ['Service', 1, 1]);
});

test('a method replaced late is replaced for the class as written too', async () => {
  const { Note, check } = replacer(() => () => 'new', 'check');
  @Watch(() => {})
  class Account {
    @Note() @Memoize() describe() {
      return 'old';
    }
  }
  await check();
  assert.equal([new Account().describe(), new (unwrap(Account))().describe()], ['new', 'new']);
});

test.run();
