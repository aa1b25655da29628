import { isDeepStrictEqual, types } from 'node:util';
import {
  around,
  attach,
  attachMembers,
  attrs,
  compose,
  createDispatcher,
  definePackage,
  Package,
  params,
  scalar,
  shape,
  unwrap,
} from 'attribute-handlers';
import { Deprecated, Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { tracer } from '../support/arounds.js';
import { isLegacy, rejectsCode, throwsCode, warningsOf } from '../support/expect.js';
import { tag } from '../support/recorder.js';

function spy(options = {}) {
  const calls = [];
  const Spy = around({ name: 'Spy', ...options }, (call) => {
    calls.push(call);
    return call.proceed();
  });
  return { Spy, calls };
}

test('the handler gets the call, and the caller gets its result', () => {
  const seen = [];
  const Times = around({ name: 'Times', data: z.tuple([z.coerce.number()]) }, (call) => {
    seen.push(call);
    return call.data[0] * call.proceed();
  });
  class Prices {
    base = 1;
    @Times('3') add(amount) {
      return this.base + amount;
    }
  }
  const prices = new Prices();
  assert.is(prices.add(4), 15);
  const [{ self, args, data, symbol, event, ...rest }] = seen;
  assert.is(self, prices);
  assert.equal([args, data, symbol, Object.keys(rest)], [[4], [3], 'add', ['proceed']]);
  assert.equal([event.name, event.kind, event.attribute], ['Times', 'method', Times]);
});

test('proceed makes the call as often as asked, with any arguments, or never', () => {
  const made = [];
  const note = (...args) => made.push(args);
  const Twice = around({ name: 'Twice' }, ({ proceed }) => [proceed(['other']), proceed()]);
  const Never = around({ name: 'Never' }, () => 'instead');
  assert.equal([Twice()(note)(1, 2), Never()(note)(3)], [[1, 2], 'instead']);
  assert.equal(made, [['other'], [1, 2]]);
});

test('proceed refuses what is no list, which would pass for no arguments', () => {
  const Wrong = around({ name: 'Wrong' }, ({ proceed }) => proceed({ id: 1 }));
  throwsCode(Wrong()(assert.unreachable), 'BAD_ARGUMENTS', 'a list of arguments');
});

test("the event's state lasts from call to call, for each declaration apart", () => {
  const Count = around({ name: 'Count' }, ({ event: { state } }) => {
    state.count = (state.count ?? 0) + 1;
    return state.count;
  });
  class Counters {
    @Count() first() {}
    @Count() second() {}
  }
  const counters = new Counters();
  assert.equal([counters.first(), new Counters().first(), counters.second()], [1, 2, 1]);
});

test("an async method rejects with the handler's error, and another throws it", async () => {
  const Denied = around({ name: 'Denied' }, () => {
    throw new Error('denied');
  });
  class Users {
    @Denied() async remove() {}
    @Denied() list() {}
  }
  assert.is(await new Users().remove().catch(({ message }) => message), 'denied');
  assert.throws(() => new Users().list(), 'denied');
});

test("an async method gives a promise for the handler's own result", async () => {
  const Cached = around({ name: 'Cached' }, () => 1);
  assert.is(await Cached()(async () => 2)().then(String), '1');
});

test('it goes on static methods, getters and setters', () => {
  const { Spy, calls } = spy();
  class Account {
    stored = 1;
    @Spy() static open() {
      return 'opened';
    }
    @Spy() get balance() {
      return this.stored;
    }
    @Spy() set limit(value) {
      this.stored = value;
    }
  }
  class Savings extends Account {}
  const account = new Account();
  account.limit = 5;
  assert.equal([account.balance, Savings.open()], [5, 'opened']);
  assert.equal(
    calls.map(({ symbol, args, self }) => [symbol, args, self]),
    [
      ['limit', [5], account],
      ['balance', [], account],
      ['open', [], Savings],
    ],
  );
});

test('on a field that starts with a function, self is the owner, however it is called', () => {
  const { Spy, calls } = spy();
  @Deprecated()
  @Package()
  class Button {
    @Spy() static make = () => 'made';
    @Spy() click = (times) => times + 1;
  }
  const { warn } = console;
  console.warn = () => {};
  const button = new Button();
  console.warn = warn;
  const [{ click }, { make }] = [button, Button];
  assert.equal([click(1), make()], [2, 'made']);
  assert.is(calls[0].self, button);
  assert.is(calls[1].self, Button);
});

test('only an instance field under legacy decorators needs @Package()', async () => {
  const dispatcher = createDispatcher();
  const { Traced, calls } = tracer({ dispatcher });
  class Bare {
    @Traced() static make = () => {};
    @Traced() click = () => {};
  }
  Bare.make();
  new Bare().click();
  assert.equal(calls, isLegacy ? ['make'] : ['make', 'click']);
  if (!isLegacy) return dispatcher.check();
  await rejectsCode(dispatcher.check(), 'CHECK_FAILED', 'Add @Package()', 'as a method');
});

test('it works as a plain call, in attach, attachMembers, compose and a text list', () => {
  const pkg = definePackage('Calls');
  const { Traced, calls } = tracer({ package: pkg });
  const Both = compose(() => [Traced('inner'), Traced('outer')]);
  class Jobs {
    static make = () => {};
    run() {}
    get size() {
      return 1;
    }
  }
  attachMembers(Jobs, { make: Traced(), run: Both(), size: Traced() });
  Traced()(function direct() {})();
  attach(function listed() {}, attrs('Traced(text)'), { package: pkg })();
  Jobs.make();
  new Jobs().run();
  assert.is(new Jobs().size, 1);
  assert.equal(calls, ['direct', 'text listed', 'make', 'outer run', 'inner run', 'size']);
});

test('the function keeps its name, length, properties and look-ups, and is no proxy', () => {
  const { Traced } = tracer();
  const Route = tag('Route');
  const Public = (first, _second, descriptor) => {
    (descriptor?.value ?? first).isPublic = true;
  };
  class Users {
    @Traced() @Public @Traced() @Route('/users') async find(_id, _options) {}
  }
  const { find } = Users.prototype;
  assert.equal([find.name, find.length, find.isPublic], ['find', 2, true]);
  assert.equal([Route.get(find), Traced.has(find)], [['/users'], true]);
  assert.equal([types.isProxy(find), find[Symbol.toStringTag]], [false, 'AsyncFunction']);
  assert.ok(types.isAsyncFunction(unwrap(find)));
});

test('Memoize below it can still be cleared, by member and by function', () => {
  const { Traced, calls } = tracer();
  let loads = 0;
  class Users {
    @Traced() @Memoize() find() {
      return ++loads;
    }
  }
  const users = new Users();
  const results = [users.find(), users.find()];
  Memoize.clear(users, 'find');
  results.push(users.find());
  Memoize.clear(users.find);
  assert.equal([...results, users.find(), calls.length], [1, 1, 2, 3, 4]);
});

const MISPLACED = {
  'a static field with a number': (use) => {
    class _Owner {
      @use static count = 1;
    }
  },
  'a static field with an array': (use) => {
    class _Owner {
      @use static all = [];
    }
  },
  'a field with a number': (use) => {
    @Package()
    class Owner {
      @use count = 1;
    }
    new Owner();
  },
  'an accessor': (use) => {
    class _Owner {
      @use accessor go = () => {};
    }
  },
  'a static accessor': (use) => {
    class _Owner {
      @use static accessor go = () => {};
    }
  },
  'an array': (use) => use([]),
  'an object': (use) => use({}),
  'a box with a function': (use) => use(scalar(() => {})),
  'a parameter': (use) => params(use)(() => {}),
};

for (const [place, put] of Object.entries(MISPLACED)) {
  test(`${place} is a wrong place, and a method is advised`, () => {
    const { message } = throwsCode(() => put(tracer().Traced()), 'WRONG_PLACE', 'method');
    assert.not.match(message, 'types');
  });
}

test('a get/set pair is refused where its halves cannot be told apart', () => {
  const { Traced, calls } = tracer();
  const Route = tag('Route', { types: ['CODE'] });
  for (const use of [Traced(), compose(() => [Route(), Traced()])()]) {
    const withPair = (decorator) => {
      class Owner {
        get size() {
          return 1;
        }
        @decorator set size(_value) {}
      }
      return Owner;
    };
    const Plain = withPair(() => {});
    const before = Object.getOwnPropertyDescriptors(Plain.prototype);
    throwsCode(() => attachMembers(Plain, { size: use }), 'WRONG_PLACE', 'get/set pair');
    assert.ok(isDeepStrictEqual(Object.getOwnPropertyDescriptors(Plain.prototype), before));
    if (isLegacy) throwsCode(() => withPair(use), 'WRONG_PLACE', 'get/set pair');
    else {
      const owner = new (withPair(use))();
      owner.size += 1;
    }
  }
  assert.equal(calls, isLegacy ? [] : ['size', 'size']);
});

test('types, target and refuse narrow where it goes', () => {
  const refuse = ({ symbol }) => symbol === 'secret' && 'Rename it.';
  throwsCode(() => tracer({ refuse }).Traced()(function secret() {}), 'WRONG_PLACE', 'Rename it.');
  throwsCode(() => tracer({ target: shape() }).Traced()(class {}), 'WRONG_PLACE', 'each method');
  throwsCode(() => tracer({ types: ['CODE'] }).Traced()(class {}), 'WRONG_PLACE', "add 'CLASS'");
  tracer({ types: ['CODE', 'CLASS'] }).Traced()(class {});
});

test('a wrong option or handler is refused', () => {
  for (const option of ['deep', 'self', 'shared', 'phases', 'order', 'perInstance', 'timeout']) {
    throwsCode(() => tracer({ [option]: true }), 'BAD_OPTION', `unknown option '${option}'`);
  }
  throwsCode(() => tracer({ types: ['HASH'] }), 'BAD_OPTION', 'CODE, SCALAR, CLASS');
  throwsCode(() => tracer({ enforced: 'yes' }), 'BAD_OPTION', 'true or false');
  throwsCode(() => around({ name: 'Idle' }), 'BAD_OPTION', 'the handler');
  throwsCode(() => around({}, () => {}), 'BAD_OPTION', 'name');
  throwsCode(() => around('INIT', function Late() {}), 'BAD_OPTION', 'phases');
  assert.is(around({}, function Named() {}).name, 'Named');
});

test('a program that has only such attributes owes no phase', async () => {
  const dispatcher = createDispatcher();
  const { Traced, calls } = tracer({ dispatcher });
  const work = Traced()(function work() {});
  assert.equal(await warningsOf(dispatcher.init), []);
  work();
  assert.equal([calls, Traced.declarations()], [['work'], []]);
});

test.run();
