import { attach, scalar, unwrap, wrap } from 'attribute-handlers';
import { batch, ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, sleep, throwsCode } from '../support/expect.js';
import { listening, STACKS } from '../support/guard-stacks.js';
import { logging } from '../support/wraps.js';

const ABORT = new Error('abort');
const RANGE = z.object({ from: z.number(), to: z.number() }).refine(({ from, to }) => from < to);
const abc = () => new Map(Object.entries({ a: 1, b: 2, c: 3 }));

/** Makes the change in a batch that then fails. */
function aborted(change) {
  const changeAndThrow = () => {
    change();
    throw ABORT;
  };
  try {
    batch(changeAndThrow);
  } catch (error) {
    if (error !== ABORT) throw error;
  }
}

class Account {
  #limit = 10;
  #calls = 0;
  total = 0;
  history = [{ notes: [] }];
  get limit() {
    return this.#limit;
  }
  set limit(limit) {
    this.#limit = limit;
  }
  get calls() {
    return this.#calls;
  }
  add(amount) {
    this.#calls++;
    this.total += amount;
    this.history[0].notes.push(amount);
  }
  pay(other) {
    other.total++;
  }
  tryToAdd(amount) {
    aborted(() => this.add(amount));
  }
  async addLater(amount, before = () => {}) {
    await undefined;
    this.total += amount;
    before(this);
  }
}
const ACCOUNT = z.object({ total: z.number().max(9) });

const GUARDS = {
  ...STACKS,
  'Watch alone': (_schema, listener) => [Watch(listener)],
  'Validate alone': (schema) => [Validate(schema)],
};

for (const [title, stack] of Object.entries(STACKS)) {
  const guarded = (value, schema = z.any()) => {
    const { listener, heard } = listening();
    return [attach(value, stack(schema, listener)), heard];
  };

  test(`${title}: a value is checked once, at the end, and then reported`, () => {
    let checks = 0;
    const [range, heard] = guarded(
      { from: 1, to: 2 },
      RANGE.refine(() => ++checks),
    );
    checks = 0;
    const result = batch(() => {
      range.from = 5;
      range.to = 9;
      return [checks, heard()];
    });
    assert.equal([result, checks, heard()], [[0, []], 1, ['from=5', 'to=9']]);
    throwsCode(() => batch(() => Object.assign(range, { to: 7, from: 8 })), 'INVALID_VALUE');
    assert.equal([unwrap(range), heard()], [{ from: 5, to: 9 }, []]);
  });

  test(`${title}: an inner batch joins, and takes back only its own writes`, () => {
    const [range, heard] = guarded({ from: 1, to: 2 }, RANGE);
    batch(() => {
      batch(() => Object.assign(range, { from: 5 }));
      aborted(() => Object.assign(range, { from: 6, extra: 1 }));
      range.to = 9;
    });
    aborted(() => batch(() => Object.assign(range, { to: 10 })));
    assert.equal([unwrap(range), heard()], [{ from: 5, to: 9 }, ['from=5', 'to=9']]);
  });

  test(`${title}: a box is parsed at once, and undone without a second transform`, () => {
    const [box, heard] = guarded(
      scalar(1),
      z.number().transform((n) => n * 2),
    );
    aborted(() => {
      box.value = 5;
      assert.is(box.value, 10);
      throwsCode(() => Object.assign(box, { value: 'x' }), 'INVALID_VALUE');
    });
    assert.equal([box.value, heard()], [2, []]);
  });

  test(`${title}: each path is as it was at the write`, () => {
    const [rows, heard] = guarded([{ n: 1 }, { n: 2 }]);
    const [, second] = rows;
    batch(() => {
      second.n = 3;
      rows.shift();
      second.n = 4;
      rows.pop();
      second.n = 5;
    });
    assert.equal(
      heard().filter((note) => note.includes('.n')),
      ['1.n=3', '0.n=4'],
    );
  });

  test(`${title}: a batch inside a method takes back the writes to \`this\``, async () => {
    const [account, heard] = guarded(new Account(), ACCOUNT);
    account.tryToAdd(5);
    await account.addLater(1, (self) => self.tryToAdd(5));
    assert.equal([account.total, account.history[0].notes.length, heard()], [1, 0, ['total=1']]);
  });

  test(`${title}: an async method that is refused keeps a batch's result, not a failed one's`, async () => {
    const [account] = guarded(new Account(), ACCOUNT);
    const first = account.addLater(20);
    batch(() => Object.assign(account, { total: 2 }));
    aborted(() => Object.assign(account, { total: 3 }));
    await rejectsCode(first, 'INVALID_VALUE');
    assert.is(account.total, 2);

    let second: Promise<void>;
    aborted(() => {
      account.total = 4;
      second = account.addLater(20);
    });
    await rejectsCode(second, 'INVALID_VALUE');
    assert.is(account.total, 2);
  });

  test(`${title}: an async method does not report a failed batch as its own change`, async () => {
    const [account, heard] = guarded(new Account(), ACCOUNT);
    const calls = [account.addLater(0)];
    aborted(() => Object.assign(account, { total: 3 }));
    await calls[0];
    aborted(() => {
      account.total = 4;
      calls.push(account.addLater(1));
    });
    await calls[1];
    assert.equal([account.total, heard()], [1, ['total=1']]);
  });
}

for (const [title, stack] of Object.entries(GUARDS)) {
  const guarded = (value) =>
    attach(
      value,
      stack(z.any(), () => assert.unreachable('heard')),
    );

  test(`${title}: setters and methods are taken back, but private state stays`, () => {
    const [account, other] = guarded([new Account(), new Account()]);
    const { notes } = account.history[0];
    aborted(() => {
      account.limit = 20;
      account.add(1);
      account.limit = 30;
      account.add(2);
      account.pay(other);
    });
    assert.equal([account.limit, account.total, other.total, account.calls], [10, 0, 0, 2]);
    assert.ok(account.history[0].notes === notes && !notes.length);
  });

  test(`${title}: a method's change to an object that came in during the batch is taken back`, () => {
    const { account, spare } = guarded({ account: new Account(), spare: { notes: [] } });
    aborted(() => {
      account.add(1);
      account.history[0] = spare;
      account.add(2);
    });
    assert.equal(unwrap(spare), { notes: [] });
  });

  test(`${title}: the other built-ins are taken back`, () => {
    class Rows extends Array {
      #mark = 1;
      get mark() {
        return this.#mark;
      }
    }
    const url = new URL('http://localhost/a?b=1');
    const state = guarded({ url, date: new Date(5), bytes: Buffer.from('ab'), rows: Rows.of(1) });
    aborted(() => {
      state.url.pathname = '/c';
      state.url.searchParams.append('d', '2');
      state.date.setFullYear(2000);
      state.bytes.write('x');
      state.rows.push(2);
    });
    const texts = [url.href, +state.date, state.bytes.toString(), state.rows.join()];
    assert.equal(texts, ['http://localhost/a?b=1', 5, 'ab', '1']);
  });

  test(`${title}: what cannot be undone throws beforehand, and names the fix`, () => {
    const make = () => ({
      n: 0,
      plain: { a: 1 },
      closed: Object.preventExtensions({ a: 1 }),
      list: Object.preventExtensions([1, 2]),
      weak: new WeakSet(),
      headers: new Headers(),
      form: new FormData(),
    });
    const real = make();
    const state = guarded(real);
    const CHANGES = [
      ['freeze or seal', () => Object.freeze(state.plain)],
      ['lock the property a', () => Object.seal(state.closed)],
      ['lock the property b', () => Object.defineProperty(state.plain, 'b', { value: 1 })],
      [
        'lock the property length',
        () => Object.defineProperty(state.list, 'length', { writable: false }),
      ],
      ['change a prototype', () => Object.setPrototypeOf(state.plain, null)],
      ['remove a from a non-extensible', () => delete state.closed.a],
      ['remove 1 from a non-extensible', () => state.list.shift()],
      ['remove 0 from a non-extensible', () => Object.assign(state.list, { length: 0 })],
      ['add() of a WeakSet', () => state.weak.add(real)],
      ['set() of a Headers', () => state.headers.set('a', 'b')],
      ['append() of a FormData', () => state.form.append('a', 'b')],
    ];
    for (const [action, change] of CHANGES) {
      const afterAWrite = () => {
        state.n++;
        change();
      };
      throwsCode(() => batch(afterAWrite), 'CANNOT_UNDO', action, 'after the batch');
      batch(() => throwsCode(change, 'CANNOT_UNDO'));
    }
    assert.equal([real.n, real.plain, real.closed, real.list], [0, { a: 1 }, { a: 1 }, [1, 2]]);
    assert.ok(Object.isExtensible(real.plain) && !Object.isSealed(real.closed));
    assert.equal([real.weak.has(real), [...real.headers], [...real.form]], [false, [], []]);
  });
}

test('an async function is refused uncalled, and a returned promise takes the batch back', async () => {
  const { listener, heard } = listening();
  const state = Watch(listener)({ n: 0 });
  throwsCode(() => batch(async () => state.n++), 'ASYNC_BATCH', 'is async', 'Await first');
  for (const result of [
    () => Promise.reject(ABORT),
    () => Object.fromEntries([['then', () => {}]]),
  ]) {
    const change = () => {
      state.n++;
      return result();
    };
    throwsCode(() => batch(change), 'ASYNC_BATCH', 'returned a promise', 'Await first');
  }
  await sleep();
  assert.equal([state.n, heard()], [0, []]);
});

test('batch takes a function, which need not touch a guarded value', () => {
  for (const bad of [undefined, null, 1, {}, function* () {}]) {
    throwsCode(() => batch(bad), 'BAD_ARGUMENTS', 'pass a function');
  }
  throwsCode(() => batch(async function* () {}), 'ASYNC_BATCH');
  const plain = { n: 0 };
  aborted(() => plain.n++);
  assert.is(
    batch(() => plain.n),
    1,
  );
});

test('a guarded accessor is taken back, and a plain one only if no method wrote it', () => {
  const { listener, heard } = listening();
  class Row {
    @Watch(listener) @Validate(z.number().transform((n) => n + 0.5)) accessor qty = 1;
    @Validate(z.object({ n: z.number() })) accessor unset;
    accessor plain = 1;
    accessor byMethod = 1;
    #calls = 0;
    add() {
      this.qty++;
      this.byMethod += ++this.#calls;
    }
  }
  const row = Watch(listener)(new Row());
  batch(() =>
    aborted(() => {
      row.qty = 5;
      row.plain = 5;
      row.unset = { n: 1 };
      row.unset.n = 2;
      row.add();
    }),
  );
  assert.equal([row.qty, row.plain, row.byMethod, heard()], [1.5, 1, 2, []]);
  throwsCode(() => row.unset, 'INVALID_VALUE', 'first value');
});

test('a setter that refuses its earlier value does not stop the undoing', () => {
  let level = 0;
  const state = Watch(() => {})({
    n: 0,
    get level() {
      return level;
    },
    set level(value) {
      if (!value) throw new RangeError();
      level = value;
    },
  });
  aborted(() => Object.assign(state, { n: 1, level: 1 }));
  assert.is(state.n, 0);
});

test('what a setter writes while it is undone is taken back too', () => {
  const { listener, heard } = listening();
  const log = Watch(listener)([]);
  let level = 0;
  const state = Validate(z.any())({
    get level() {
      return level;
    },
    set level(value) {
      level = value;
      log.push(value);
    },
  });
  aborted(() => state.level++);
  assert.equal([level, unwrap(log), heard()], [0, [], []]);
});

test('previous has the order of the keys after a failed batch', () => {
  const changes = [];
  const map = Watch((change) => changes.push(change))(abc());
  map.set('c', 4);
  aborted(() => map.delete('a') && map.set('a', 5));
  batch(() => map.delete('b') && map.set('d', 6));
  const texts = changes.map(({ previous }) => [...previous].join(' '));
  assert.equal(texts, ['a,1 b,2 c,3', 'a,1 b,2 c,4', 'a,1 c,4']);
});

test('undoing a set leaves a loop over the Map where it was', () => {
  const map = Watch(() => {})(abc());
  const keys = map.keys();
  keys.next();
  aborted(() => map.set('a', 0).set('d', 0));
  assert.equal([...keys], ['b', 'c']);
});

test('a listener that throws undoes nothing and silences nobody', () => {
  const { listener, heard } = listening();
  const failing = Watch(({ value }) => {
    throw new RangeError(value);
  })({});
  const other = Watch(listener)({});
  const change = () => {
    failing.a = 'first';
    failing.b = 'second';
    other.c = 1;
  };
  assert.throws(
    () => batch(change),
    (error) => error.message === 'first',
  );
  assert.equal([unwrap(failing), heard()], [{ a: 'first', b: 'second' }, ['c=1']]);
});

test("a listener's own write or batch is reported at once", () => {
  const heard = [];
  const state = Watch(({ path: [key] }) => {
    heard.push(key);
    if (key === 'a') state.own = 1;
    if (key === 'own') batch(() => Object.assign(state, { x: 1, y: 1 }));
    if (key === 'x') aborted(() => Object.assign(state, { never: 1 }));
  })({});
  batch(() => Object.assign(state, { a: 1, b: 1 }));
  assert.equal(heard, ['a', 'own', 'x', 'y', 'b']);
  assert.equal(Object.keys(state), ['a', 'b', 'own', 'x', 'y']);
});

test('other wraps see the writes, but not the undoing', () => {
  const { Logged, log } = logging({ deep: true });
  for (const uses of [
    [Logged(), Validate(RANGE)],
    [Validate(RANGE), Logged()],
  ]) {
    const range = attach({ from: 1, to: 2 }, uses);
    throwsCode(() => batch(() => Object.assign(range, { from: 5 })), 'INVALID_VALUE');
    assert.equal([range.from, log.splice(0)], [1, ['set from']]);
  }
});

test("a wrap's transform of a box does not run on the undoing", () => {
  const Doubled = wrap({ name: 'Doubled' }, () => ({
    set: (target, key, value) => Reflect.set(target, key, value * 2),
  }));
  const box = attach(scalar(1), [Doubled(), Watch(() => {})]);
  aborted(() => box.value++);
  assert.is(box.value, 1);
});

test('ReadOnly refuses at once, and so fails the batch', () => {
  const state = Watch(() => {})({ n: 0, limits: ReadOnly()({ sizes: [1] }) });
  const change = () => {
    state.n++;
    state.limits.sizes.push(2);
  };
  throwsCode(() => batch(change), 'READ_ONLY');
  assert.equal([state.n, state.limits.sizes.length], [0, 1]);
});

test('every validated value that holds a written object is checked, and stays guarded', () => {
  const { listener, heard } = listening();
  const raw = { rows: [{ n: 1 }] };
  const loose = Validate(z.any())({ raw });
  const strict = Validate(z.object({ rows: z.array(z.object({ n: z.number() })) }))(raw);
  const [[strictRow], [watchedRow]] = [strict.rows, Watch(listener)(raw).rows];
  throwsCode(() => batch(() => Object.assign(loose.raw.rows[0], { n: 'x' })), 'INVALID_VALUE');
  aborted(() => {
    strict.rows.pop();
    watchedRow.n = 2;
    strictRow.n = 3;
  });
  throwsCode(() => Object.assign(strictRow, { n: 'x' }), 'INVALID_VALUE');
  watchedRow.n = 4;
  assert.equal(heard(), ['rows.0.n=4']);
});

test('a value that is made in a failed batch goes back to its first state, and stays guarded', () => {
  const { listener, heard } = listening();
  class Form {
    @Watch(listener) @Validate(RANGE) accessor range = { from: 1, to: 2 };
  }
  let form: Form;
  aborted(() => {
    form = new Form();
    form.range.from = 5;
    form.range = { from: 7, to: 8 };
  });
  throwsCode(() => Object.assign(form.range, { from: 5 }), 'INVALID_VALUE');
  form.range.to = 3;
  assert.equal([unwrap(form.range), heard()], [{ from: 1, to: 3 }, ['to=3']]);
  throwsCode(
    () => batch(() => Validate(RANGE)({ from: 2, to: 1 })),
    'INVALID_VALUE',
    'first value',
  );
});

test('a batch of thousands of writes is taken back whole, and so is an inner one', () => {
  const rows = Validate(z.any())(Array.from({ length: 3000 }, () => ({ qty: 0 })));
  const quantities = () => [...new Set(rows.map(({ qty }) => qty))];
  const addToEach = () => {
    for (const row of rows) row.qty++;
  };
  aborted(() => {
    addToEach();
    aborted(addToEach);
    assert.equal(quantities(), [1]);
    addToEach();
  });
  assert.equal(quantities(), [0]);
});

test('a row keeps its proxy in each value, when a second validated value comes to hold it', () => {
  const row = { qty: 1 };
  const first = Validate(z.any())([row]);
  const [before] = first;
  const second = Validate(z.array(z.object({ qty: z.number().max(5) })))([row]);
  assert.equal([first[0] === before, second[0] === before], [true, false]);
  throwsCode(() => Object.assign(before, { qty: 9 }), 'INVALID_VALUE');
  assert.equal(Reflect.ownKeys(row), ['qty']);
});

test.run();
