// Objects that have guarded accessors, and are themselves inside a guarded value.
import { attach, wrap } from 'attribute-handlers';
import { batch, snapshot, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, throwsCode } from '../support/expect.js';
import { listening, STACKS } from '../support/guard-stacks.js';

const satisfying = (rule) => Validate(z.any().refine(rule));

test('a refused method takes back the guarded accessors that it assigned, unheard', () => {
  const { listener, heard } = listening();
  class Part {
    @Watch(() => {}) accessor used = 0;
  }
  class Row {
    @Validate(z.number()) accessor qty = 3;
    part = new Part();
    add() {
      this.qty++;
      this.part.used++;
      // An allowed write elsewhere must not make the earlier ones count as allowed.
      other.n++;
    }
  }
  const other = Validate(z.any())({ n: 0 });
  const [row] = attach([new Row()], [satisfying(([{ qty }]) => qty <= 3), Watch(listener)]);
  throwsCode(() => row.add(), 'INVALID_VALUE');
  assert.equal([row.qty, row.part.used, heard()], [3, 0, []]);
});

test('a refused async method takes back a guarded accessor, and keeps an allowed write', async () => {
  class Row {
    @Validate(z.number()) accessor qty = 1;
    async addLater() {
      await undefined;
      this.qty++;
    }
  }
  const [row] = satisfying(([{ qty }]) => qty <= 3)([new Row()]);
  const later = row.addLater();
  row.qty = 3;
  await rejectsCode(later, 'INVALID_VALUE');
  assert.is(row.qty, 3);
});

test("an accessor's own listener runs before the holder's check, and hears of a refusal", () => {
  const heard = [];
  function keepTotal({ value }, { instance }) {
    heard.push(value);
    instance.total = value * 10;
  }
  class Row {
    @Watch(keepTotal) @Validate(z.number()) accessor qty = 1;
    total = 10;
    add() {
      this.qty++;
    }
  }
  const [row] = satisfying(([{ qty, total }]) => qty < 3 && total === qty * 10)([new Row()]);
  row.qty = 2;
  throwsCode(() => Object.assign(row, { qty: 9 }), 'INVALID_VALUE');
  throwsCode(() => row.add(), 'INVALID_VALUE');
  assert.equal([row.qty, row.total, heard], [2, 20, [2, 9, 2, 3, 2]]);
});

test('a listener that has heard of a change inside an accessor hears of its refusal', () => {
  const { listener, heard } = listening();
  const sizes = [];
  class Row {
    @Watch(listener) accessor tags = ['a'];
    @Watch(({ value, previous }) => sizes.push([previous.size, value.size]))
    accessor seen = new Set();
    add(tag) {
      this.tags.push(tag);
      this.seen.add(tag);
    }
  }
  const [row] = satisfying(([{ tags }]) => tags.length < 2)([new Row()]);
  throwsCode(() => row.add('b'), 'INVALID_VALUE');
  assert.is(row.seen.size, 0);
  assert.equal(heard(), ['1=b', '1=undefined', 'length=1']);
  assert.equal(sizes, [
    [0, 1],
    [1, 0],
  ]);
});

test('a listener hears of the elements that the undoing of a new length puts back', () => {
  const { listener, heard } = listening();
  class Row {
    @Watch(listener) accessor tags = ['a', 'b'];
    empty() {
      this.tags.length = 0;
    }
  }
  const [row] = satisfying(([{ tags }]) => tags.length)([new Row()]);
  throwsCode(() => row.empty(), 'INVALID_VALUE');
  assert.equal(heard().sort(), ['0=a', '1=b', 'length=0', 'length=2']);
});

for (const [title, takeFirst] of Object.entries({
  shifted: (cart) => cart.lines.shift(),
  replaced: (cart) => Object.assign(cart, { lines: cart.lines.slice(1) }),
})) {
  test(`a copy that is kept by path is right after a refused method has ${title} a list and written into it`, () => {
    const start = () => ({ lines: [{ qty: 1 }, { qty: 2 }] });
    const copy = start();
    function keepCopy(changes) {
      for (const { path, value } of changes) {
        const holder = path.slice(0, -1).reduce((object, key) => object[key], copy);
        holder[path.at(-1)] = snapshot(value);
      }
    }
    class Order {
      @Watch(keepCopy, { grouped: true }) accessor cart = start();
      edit() {
        takeFirst(this.cart);
        this.cart.lines[0].qty = 9;
      }
    }
    const [order] = satisfying(([{ cart }]) => cart.lines.length > 1)([new Order()]);
    throwsCode(() => order.edit(), 'INVALID_VALUE');
    assert.equal([snapshot(order.cart), copy], [start(), start()]);
  });
}

for (const [title, stack] of Object.entries(STACKS)) {
  test(`${title}: a new value is heard of before a write into it, and so is its undoing`, () => {
    const paths = [];
    class Row {
      @Watch(() => {}) accessor options = {};
      pack(size) {
        this.options = { box: {} };
        this.options.box.size = size;
      }
    }
    const schema = z.any().refine(([{ options }]) => options.box?.size !== 'huge');
    const listener = ({ path }) => paths.push(path.join('.'));
    const [row] = attach([new Row()], stack(schema, listener));
    row.pack('small');
    assert.equal(paths.splice(0), ['0.options', '0.options.box.size']);
    throwsCode(() => row.pack('huge'), 'INVALID_VALUE');
    assert.equal(paths, ['0.options', '0.options.box.size', '0.options']);
  });
}

test('a selection is heard of before a write to its row, however the method reaches the row', () => {
  const paths = [];
  class Table {
    @Watch(() => {}) accessor rows = [{ size: 1 }];
    @Watch(() => {}) accessor selected = null;
    pick() {
      this.selected = this.rows[0];
      this.rows[0].size = 5;
    }
  }
  const [table] = Watch(({ path }) => paths.push(path.at(-1)))([new Table()]);
  table.pick();
  assert.equal(paths, ['selected', 'size']);
});

test('a refused setter that has written into a new value leaves a listener with the old one', () => {
  const paths = [];
  class Row {
    @Watch(() => {}) accessor box = { size: 1 };
    set size(size) {
      this.box = { size: 0 };
      this.box.size = size;
    }
  }
  const listener = ({ path, value }) => paths.push([path.join('.'), snapshot(value)]);
  const [row] = attach([new Row()], [satisfying(([{ box }]) => box.size < 5), Watch(listener)]);
  throwsCode(() => Object.assign(row, { size: 9 }), 'INVALID_VALUE');
  assert.equal(paths.at(-1), ['0.box', { size: 1 }]);
});

test('a listener that throws at a new value does not silence the write into it', () => {
  const { listener, heard } = listening();
  class Row {
    @Watch(listener) accessor box = { size: 1 };
    repack() {
      this.box = { size: 0 };
      this.box.size = 5;
    }
  }
  function save({ path }) {
    if (path.at(-1) === 'box') throw new Error('cannot save');
  }
  const [row] = Watch(save)([new Row()]);
  assert.throws(() => row.repack(), /cannot save/);
  assert.is(heard().at(-1), 'size=5');
});

test("an assignment is heard of once, though the accessor's own listener writes into the value", () => {
  const { listener, heard } = listening();
  class Row {
    @Watch(({ path }, { instance }) => path.length || Object.assign(instance.tags, ['a']))
    accessor tags = [];
  }
  const [row] = Watch(listener)([new Row()]);
  row.tags = ['b'];
  assert.equal(heard(), ['0.tags.0=a', '0.tags=a']);
});

test('with Watch below Validate, the last that a listener hears of a refused method is its undoing', () => {
  const { listener, heard } = listening();
  class Row {
    @Validate(z.number()) accessor qty = 1;
    total = 10;
    add() {
      this.qty++;
      this.total += 10;
    }
  }
  const [row] = attach([new Row()], [Watch(listener), satisfying(([{ qty }]) => qty < 2)]);
  throwsCode(() => row.add(), 'INVALID_VALUE');
  assert.equal(heard(), ['0.total=20', '0.qty=2', '0.qty=1', '0.total=10']);
});

test('a grouped listener hears the undoing once, and nothing of a batch that failed in the method', () => {
  const groups = [];
  class Row {
    @Watch((changes) => groups.push(changes.map(({ value }) => value)), { grouped: true })
    accessor stay = { from: 1, to: 2, note: '' };
    move() {
      batch(() => Object.assign(this.stay, { to: 6 }));
      const noteAndFail = () => {
        this.stay.note = 'x';
        throw new Error('it broke');
      };
      assert.throws(() => batch(noteAndFail), /it broke/);
      this.stay.from = 5;
    }
  }
  const [row] = satisfying(([{ stay }]) => stay.from < 5)([new Row()]);
  throwsCode(() => row.move(), 'INVALID_VALUE');
  assert.equal(groups, [[6], [5], [1, 2]]);
});

test('a refused async method does not report the undoing of an allowed write', async () => {
  const { listener, heard } = listening();
  class Row {
    #step = 5;
    name = 'a';
    rates = new Map();
    qty = 1;
    async addLater() {
      await undefined;
      this.qty += this.#step;
    }
  }
  const [row] = attach([new Row()], [satisfying(([{ qty }]) => qty < 3), Watch(listener)]);
  const later = row.addLater();
  row.name = 'b';
  row.rates.set('EUR', 1);
  await rejectsCode(later, 'INVALID_VALUE');
  assert.equal([row.name, row.qty, heard()], ['b', 1, ['0.name=b', '0.rates=[object Map]']]);
});

for (const [title, elsewhere] of Object.entries({
  write: (other) => other.count++,
  method: (other) => other.add(),
  batch: (other) => batch(() => other.count++),
  'method in a batch': (other) => batch(() => other.add()),
})) {
  test(`a ${title} in another value does not let a refused async method keep its change`, async () => {
    class Counter {
      #step = 1;
      count = 1;
      add() {
        this.count += this.#step;
      }
      async spoil(halfway, meanwhile) {
        await undefined;
        this.count = halfway;
        await Promise.resolve().then(meanwhile);
        this.count = -5;
      }
    }
    const [mine, other] = [0, 1].map(() => satisfying(({ count }) => count > 0)(new Counter()));
    for (const halfway of [-5, 3]) {
      await rejectsCode(
        mine.spoil(halfway, () => elsewhere(other)),
        'INVALID_VALUE',
      );
      assert.is(mine.count, 1);
    }
    assert.is(other.count, 3);
  });
}

for (const [title, change] of Object.entries({ alone: (work) => work(), 'in a batch': batch })) {
  test(`a refused async method keeps what another object's method did to a shared part, ${title}`, async () => {
    class Editor {
      #step = 1;
      count = 1;
      constructor(readonly shared) {}
      touch() {
        this.shared.edits += this.#step;
      }
      async spoil() {
        await undefined;
        this.count = -5;
      }
    }
    const shared = { edits: 0 };
    const [mine, other] = [0, 1].map(() =>
      satisfying(({ count }) => count > 0)(new Editor(shared)),
    );
    const later = mine.spoil();
    change(() => other.touch());
    await rejectsCode(later, 'INVALID_VALUE');
    assert.equal([mine.count, shared.edits], [1, 1]);
  });
}

test('a refused method takes back its writes to an argument from the same value', async () => {
  class Account {
    #amount = 9;
    balance = 5;
    pay(other, attempts) {
      attempts.count++;
      other.balance += this.#amount;
      this.balance -= this.#amount;
    }
    async payLater(other, attempts) {
      await undefined;
      this.pay(other, attempts);
    }
  }
  const accounts = satisfying((all) => all.every(({ balance }) => balance >= 0))([
    new Account(),
    new Account(),
  ]);
  const attempts = Validate(z.any())({ count: 0 });
  throwsCode(() => accounts[0].pay(accounts[1], attempts), 'INVALID_VALUE');
  await rejectsCode(accounts[0].payLater(accounts[1], attempts), 'INVALID_VALUE');
  assert.equal([accounts[0].balance, accounts[1].balance, attempts.count], [5, 5, 2]);
});

test('a method that runs against the real object has the schema run once', () => {
  let runs = 0;
  class Counter {
    #step = 1;
    count = 1;
    add() {
      this.count += this.#step;
    }
  }
  const counter = satisfying(() => ++runs)(new Counter());
  runs = 0;
  counter.add();
  assert.is(runs, 1);
});

class Stay {
  @Watch(() => {}) accessor status = 'draft';
  from = 1;
  to = 3;
  move(from) {
    const change = () => {
      this.from = from;
      this.status = 'moved';
    };
    throwsCode(() => batch(change), 'INVALID_VALUE');
  }
  async moveLater(from) {
    await undefined;
    this.move(from);
  }
  async shift() {
    await undefined;
    this.from += 10;
    await undefined;
    this.to += 10;
  }
}

test('a batch inside a method is checked at its end, also after an await', async () => {
  const { listener, heard } = listening();
  const [stay] = attach([new Stay()], [satisfying(([{ from, to }]) => from < to), Watch(listener)]);
  stay.move(10);
  await stay.moveLater(10);
  assert.equal([stay.from, stay.status, heard()], [1, 'draft', []]);
});

test('a batch neither checks nor reports what a pending method has half done', async () => {
  const { listener, heard } = listening();
  const [stay] = attach([new Stay()], [satisfying(([{ from, to }]) => from < to), Watch(listener)]);
  const shifting = stay.shift();
  await undefined;
  batch(() => {});
  assert.equal([stay.from, stay.to, heard()], [11, 3, []]);
  await shifting;
  assert.equal(heard(), ['0.from=11', '0.to=13']);
});

test('a change inside a watched accessor is heard by the holder without an earlier read', () => {
  const { listener, heard } = listening();
  class Row {
    @Watch(() => {}) accessor tags = [];
    @Watch(() => {}) accessor notes = null;
    get costly() {
      return assert.unreachable();
    }
    tag(name) {
      this.tags.push(name);
      this.notes?.push(name);
    }
  }
  const real = new Row();
  const rows = Watch(listener)([real]);
  const [row] = rows;
  row.tag('a');
  real.notes = [];
  row.tag('b');
  assert.equal(heard(), ['0.tags.0=a', '0.tags.1=b', '0.notes.0=b']);
  rows.pop();
  heard();
  row.tag('c');
  assert.equal(heard(), []);
});

test('a method that changes what a guarded accessor holds is checked and undone as a whole', () => {
  class Row {
    @Validate(z.array(z.string())) accessor tags = [];
    count = 0;
    tag(name) {
      this.tags.push(name);
      this.count++;
    }
  }
  const [row] = satisfying(([{ tags, count }]) => count < 2 && count === tags.length)([new Row()]);
  row.tag('a');
  throwsCode(() => row.tag('b'), 'INVALID_VALUE');
  assert.equal([[...row.tags], row.count], [['a'], 1]);
});

test('a batch inside a method is one group, with accessors in the order written', () => {
  const groups = [];
  const listener = (changes) => groups.push(changes.map(({ path }) => path.join('.')).join(' '));
  @Watch(listener, { grouped: true })
  class Invoice {
    @Watch(() => {}) accessor rows = [];
    @Validate(z.number()) accessor total = 0;
    edits = 0;
    add(amount) {
      batch(() => {
        this.total += amount;
        this.rows.push(amount);
        this.edits++;
      });
    }
  }
  const invoice = new Invoice();
  invoice.add(1);
  batch(() => invoice.add(2));
  assert.equal(groups, ['total rows.0 edits', 'total rows.1 edits']);
});

test('what a failed batch puts back into an accessor is still heard and checked', () => {
  const { listener, heard } = listening();
  class Row {
    @Validate(z.array(z.string())) accessor tags = [];
    reset() {
      this.tags = [];
    }
  }
  const [row] = attach([new Row()], [satisfying(([{ tags }]) => tags.length < 2), Watch(listener)]);
  const { tags } = row;
  const change = () => {
    row.reset();
    tags.push('dropped');
    throw new RangeError('cancel');
  };
  assert.throws(() => batch(change), /cancel/);
  tags.push('a');
  throwsCode(() => tags.push('b'), 'INVALID_VALUE');
  assert.equal(heard(), ['0.tags.0=a']);
});

test("undoing an assignment does not go through another wrap's trap", () => {
  for (const lazy of [false, true]) {
    const seen = [];
    const Doubled = wrap({ name: 'Doubled', lazy }, () => ({
      set(target, key, value) {
        seen.push(value);
        return Reflect.set(target, key, value * 2);
      },
    }));
    class Row {
      @Doubled() accessor n = 1;
    }
    const [row] = satisfying(([{ n }]) => n < 5)([new Row()]);
    throwsCode(() => batch(() => Object.assign(row, { n: 10 })), 'INVALID_VALUE');
    throwsCode(() => Object.assign(row, { n: 11 }), 'INVALID_VALUE');
    assert.equal([row.n, seen], [1, [10, 11]]);
  }
});

test('a row that has moved to another validated list reads the private members of its neighbours', () => {
  class Task {
    #rank;
    constructor(rank) {
      this.#rank = rank;
    }
    compare(other) {
      return this.#rank - other.#rank;
    }
  }
  const [todo, done] = [1, 3].map((rank) => Validate(z.any())([new Task(rank)]));
  done.push(todo.pop());
  assert.is(done[1].compare(done[0]), -2);
});

test.run();
