import {
  attach,
  attributesOf,
  autotie,
  autotieref,
  definePackage,
  Package,
  scalar,
  tied,
  unwrap,
  wrap,
} from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { throwsCode } from '../support/expect.js';
import { tag } from '../support/recorder.js';
import { logging } from '../support/wraps.js';

test('scalars, arrays, objects and functions', () => {
  const { Logged, log } = logging();
  const box = attach(scalar(1), Logged());
  box.value = 2;
  Logged()([]).push('a');
  Logged()({}).theme = 'dark';
  const add = Logged()((a, b) => a + b);
  assert.equal([box.value, add(1, 2), add.length], [2, 3, 2]);
  assert.equal(log, ['set value', 'set 0', 'set length', 'set theme', 'apply 1,2']);
  assert.equal([Logged.has(box), Logged.has(add), Logged.declarations()], [true, true, []]);
  assert.equal(unwrap(box), { value: 2 });
});

test('methods, getters and static fields', () => {
  const { Logged, log } = logging();
  class Shop {
    @Logged() static stock = [];
    @Logged() static accessor open = false;
    name = 'shop';
    @Logged() greet(whom) {
      return `${this.name} greets ${whom}`;
    }
    @Logged() get size() {
      return 1;
    }
  }
  Shop.stock[0] = 'pen';
  Shop.open = true;
  assert.equal([new Shop().greet('ada'), new Shop().size, Shop.open], ['shop greets ada', 1, true]);
  assert.equal(log, ['set 0', 'set value', 'apply ada', 'apply ']);
});

test('an accessor wraps its slot and each object stored in it, per instance', () => {
  const { Logged, log, events } = logging();
  class Cart {
    @Logged() accessor items = [];
  }
  const [cart, other] = [new Cart(), new Cart()];
  cart.items[0] = 'pen';
  cart.items = { pen: 1 };
  const { items } = cart;
  cart.items = items;
  cart.items.pen = 2;
  assert.is(cart.items, items);
  assert.equal(log, ['set 0', 'set value', 'set value', 'set pen']);
  assert.equal(
    events.filter(({ instance }) => instance === cart).map(({ type }) => type),
    ['SCALAR', 'ARRAY', 'HASH'],
  );
  assert.equal([other.items, Logged.has(cart.items), Logged.has(cart, 'items')], [[], true, true]);
});

test('an accessor is wrapped only as far as types has it', () => {
  const [slot, lists] = [logging({ types: ['SCALAR'] }), logging({ types: ['ARRAY'] })];
  class Cart {
    @slot.Logged() @lists.Logged() accessor items = null;
  }
  const cart = new Cart();
  cart.items = {};
  cart.items.key = 1;
  cart.items = [];
  cart.items[0] = 1;
  assert.equal([slot.log, lists.log], [['set value', 'set value'], ['set 0']]);
});

test('a plain field wraps its first value', () => {
  const { Logged, log } = logging();
  const define = () => {
    @Package()
    class Cart {
      @Logged() items = [];
      @Logged() onChange = (_) => {};
    }
    return new Cart();
  };
  const cart = define();
  cart.items[0] = 1;
  cart.onChange('x');
  cart.items = [];
  cart.items[1] = 1;
  assert.equal(log, ['set 0', 'apply x']);
});

test('a plain field that holds a primitive says to use accessor', () => {
  const { Logged } = logging();
  const define = () => {
    class _Cart {
      @Logged() static total = 0;
    }
  };
  throwsCode(define, 'NEEDS_ACCESSOR', 'Logged on total');
});

test('a class wraps each instance, and keeps its name, statics, instanceof and heirs', () => {
  const { Logged, log, events } = logging();
  const Tag = tag();
  @Logged()
  class Account {
    static bank = 'first';

    balance = 0;
    @Tag() deposit(amount) {
      this.balance += amount;
    }
  }
  class Savings extends Account {
    #rate = 2;
    grow() {
      this.deposit(this.#rate);
    }
  }
  const [account, savings] = [new Account(), new Savings()];
  account.deposit(5);
  savings.grow();
  assert.equal([account.balance, savings.balance, log], [5, 2, ['set balance', 'set balance']]);
  assert.equal([Account.name, Savings.bank], ['Account', 'first']);
  assert.ok(account instanceof Account && savings instanceof Account && savings instanceof Savings);
  assert.is(account.constructor, Account);
  assert.is(events[0].instance, unwrap(account));
  assert.equal(
    [Logged.has(savings), Tag.has(account, 'deposit'), Tag.has(account.deposit)],
    [true, true, true],
  );
});

test('a class with private members or accessors keeps working, and so do its heirs', () => {
  const { Logged } = logging();
  @Logged()
  class Counter {
    #count = 0;
    accessor step = 1;
    next() {
      this.#count += this.step;
      return this;
    }
    get count() {
      return this.#count;
    }
  }
  class Named extends Counter {
    #name = 'named';
    describe() {
      return `${this.#name} ${this.next().count}`;
    }
  }
  const counter = new Counter();
  counter.step = 2;
  assert.is(counter.next(), counter);
  assert.equal([counter.count, new Named().describe()], [2, 'named 1']);
});

test('stacked wraps compose, the top one outermost, and each can be looked up', () => {
  const log = [];
  const [Top, Low] = ['Top', 'Low'].map((name) => logging({ name }, log).Logged);
  class Cart {
    @Top() @Low() accessor items = [];
    @Top() @Low() total() {}
  }
  const cart = new Cart();
  const plain = attach({}, [Low(), Top()]);
  cart.items = [];
  cart.items[0] = 1;
  cart.total();
  plain.key = 1;
  assert.equal(
    log,
    ['set value', 'set 0', 'apply ', 'set key'].flatMap((text) => [`Top ${text}`, `Low ${text}`]),
  );
  for (const value of [cart.items, cart.total, plain]) {
    assert.equal(
      attributesOf(value).map(({ name }) => name),
      ['Low', 'Top'],
    );
    assert.is(tied(value), tied(value, Top));
    assert.ok(tied(value, Low) && tied(value, Low) !== tied(value));
    assert.is(tied(unwrap(value)), undefined);
  }
});

test('two wraps of one value do not see each other', () => {
  const { Logged } = logging();
  const shared = {};
  const [first, second] = [Logged(1)(shared), Logged(2)(shared)];
  assert.equal([Logged.get(first), Logged.get(second)], [[1], [2]]);
});

test('autotie makes the traps from a class', () => {
  class Keeper {
    constructor(...args) {
      this.args = args;
    }
    get() {
      return this.args;
    }
  }
  const pkg = definePackage('Ties');
  const { Keep } = autotie({ Keep: Keeper }, { package: pkg });
  const { KeepRef } = autotieref({ KeepRef: Keeper });
  class Holder {
    @Keep(1, 2) accessor slot = 0;
  }
  const list = [];
  assert.equal(new Holder().slot, [1, 2]);
  assert.instance(tied(Keep()({})), Keeper);
  assert.is(tied(KeepRef('x')(list)).args[0], list);
  assert.is(Keep.package, pkg);
  throwsCode(() => autotie({ Keep: 1 }), 'BAD_TARGET');
});

test('bad options and bad factories are refused', () => {
  const factory = () => ({});
  throwsCode(() => wrap({ name: 'A', phases: ['check'] }, factory), 'BAD_OPTION', 'deep, self');
  throwsCode(() => wrap({ name: 'A', types: ['FIELD'] }, factory), 'BAD_OPTION', 'FIELD');
  throwsCode(() => wrap({ name: 'A', self: 'raw' }, factory), 'BAD_OPTION', "'real'");
  for (const traps of [undefined, { get: 1 }, Promise.resolve({})]) {
    throwsCode(() => wrap({ name: 'A' }, () => traps)()([]), 'BAD_TRAPS');
  }
});

test.run();
