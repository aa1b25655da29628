// One object has one proxy, and a guard follows the object wherever it goes.
import { attach, opaque, scalar, unwrap, wrap } from 'attribute-handlers';
import { ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, survivors, throwsCode } from '../support/expect.js';
import { Deep } from '../support/wraps.js';

function watching() {
  const paths = [];
  const changes = [];
  const use = Watch((change, { kind, symbol }) => {
    changes.push(change);
    paths.push([...(kind === 'accessor' ? [symbol] : []), ...change.path].join('.'));
  });
  return { use, changes, heard: () => paths.splice(0) };
}

const ROWS = z.array(z.object({ n: z.number(), tags: z.array(z.string()).optional() }));
const GUARDS = {
  Watch: () => [Watch(() => {})],
  Validate: () => [Validate(ROWS)],
  'a deep wrap': () => [Deep()],
  'Watch over Validate': () => [Validate(ROWS), Watch(() => {})],
  'Validate over Watch': () => [Watch(() => {}), Validate(ROWS)],
};

for (const [title, uses] of Object.entries(GUARDS)) {
  test(`under ${title}, an object keeps its proxy when the slot gets a new value`, () => {
    const rows = attach(scalar([{ n: 1, tags: ['a'] }]), uses());
    const [first] = rows.value;
    const { tags } = first;
    rows.value = [...rows.value, { n: 2 }];
    assert.equal([rows.value.indexOf(first), rows.value.includes(unwrap(first))], [0, true]);
    rows.value = rows.value.filter((row) => row !== first);
    assert.equal(JSON.parse(JSON.stringify(rows.value)), [{ n: 2 }]);
    rows.value = [{ ...first }];
    assert.is(rows.value[0].tags, tags);
  });
}

test('watched accessors share a proxy, and each that holds the object hears of its change', () => {
  const { use, heard } = watching();
  const raw = { n: 1 };
  class Table {
    @use accessor rows = [raw, { n: 2 }];
    @use accessor current = undefined;
    @use accessor picked = new Set([raw]);
  }
  const table = new Table();
  table.current = table.rows[0];
  assert.is(table.current, table.rows[0]);
  assert.ok(table.picked.has(table.rows[0]));
  assert.is(table.picked.add(table.rows[0]).size, 1);
  table.current.n = 5;
  assert.equal(heard().sort(), ['current', 'current.n', 'picked.n', 'rows.0.n']);
  table.picked.delete(table.current);
  table.rows = table.rows.filter((row) => row !== table.current);
  table.current.n = 6;
  assert.equal(heard(), ['picked', 'rows', 'current.n']);
});

test('a collection or array takes an element raw or behind any proxy', () => {
  const raw = {};
  const [guarded, other] = [ReadOnly()(raw), Deep()(raw)];
  for (const stored of [raw, guarded]) {
    for (const sought of [raw, guarded, other]) {
      const { list, set, map } = Deep()({
        list: [0, stored],
        set: new Set([stored]),
        map: new Map([[stored, 1]]),
      });
      assert.equal(
        [list.indexOf(sought), list.lastIndexOf(sought), list.includes(sought, 2)],
        [1, 1, false],
      );
      assert.equal([set.add(sought).size, map.get(sought), map.set(sought, 2).size], [1, 1, 1]);
      assert.ok(set.delete(sought) && !set.has(raw));
    }
  }
  const list = Deep()([]);
  assert.not(list.includes(raw));
  list.push(guarded);
  assert.ok(list.includes(raw));
});

test('a path is where the object is now, and one that has left is not reported', () => {
  const { use, heard } = watching();
  const state = use({
    db: { port: 1 },
    list: [{ n: 3 }, { n: 2 }, { n: 1 }],
    map: new Map([['k', {}]]),
  });
  const [db, row, last, entry] = [state.db, state.list[1], state.list[2], state.map.get('k')];
  const pathAfter = (move, object) => {
    move();
    heard();
    object.touched = (object.touched ?? 0) + 1;
    return heard();
  };
  assert.equal(
    pathAfter(() => state.list.shift(), row),
    ['list.0.touched'],
  );
  assert.equal(
    pathAfter(() => state.list.sort((a, b) => a.n - b.n), row),
    ['list.1.touched'],
  );
  assert.equal(
    pathAfter(() => Object.assign(state.list, { length: 0 }), last),
    [],
  );
  assert.equal(
    pathAfter(() => Object.assign(state, { db: {} }), db),
    [],
  );
  assert.equal(
    pathAfter(() => Object.assign(state, { old: { db } }), db),
    ['old.db.touched'],
  );
  assert.equal(
    pathAfter(() => state.map.clear(), entry),
    [],
  );
});

test('a path never runs round a cycle, however deep the data', () => {
  const { use, heard } = watching();
  const raw = { next: {} };
  raw.next.next = raw;
  use(raw).next.next.next.next.next.n = 1;
  assert.equal(heard(), ['next.n']);
  let chain = { end: true };
  const end = chain;
  for (let depth = 0; depth < 20_000; depth++) chain = { next: chain };
  const { use: other, changes } = watching();
  other(chain);
  use(end).end = false;
  assert.is(changes[0].path.length, 20_001);
});

test('every listener hears, although one throws', () => {
  const { use, heard } = watching();
  const raw = {};
  const failing = Watch(() => JSON.parse('listener'))({ raw });
  use({ also: raw });
  assert.throws(
    () => Object.assign(failing.raw, { n: 1 }),
    (error) => error instanceof SyntaxError,
  );
  assert.equal(heard(), ['also.n']);
});

test('a long-lived object does not keep the watched or validated values that held it', async () => {
  const config = { nested: {} };
  const references = Array.from({ length: 20 }, () => {
    const request = { config };
    attach(request, [Watch(() => {}), Validate(z.any())]).config.nested;
    return new WeakRef(request);
  });
  assert.ok((await survivors(references)) <= 2);
});

test("a setter's writes are reported, once, also through Validate", () => {
  for (const below of [[], [Validate(z.any())]]) {
    const { use, heard } = watching();
    const raw = {
      n: 0,
      set add(step) {
        this.n += step;
      },
    };
    attach(raw, [...below, use]).add = 2;
    assert.equal(heard(), ['n']);
  }
});

test('previous is what a collection or buffer was then, whenever it is read', () => {
  const { use, changes } = watching();
  const { map, set, bytes } = use({
    map: new Map([
      [1, 1],
      [2, 2],
    ]),
    set: new Set([1, 2]),
    bytes: Buffer.from('abc'),
  });
  map.delete(1);
  map.set(2, 3).set(1, 4).clear();
  set.delete(1);
  set.add(1).add(1);
  bytes.write('x', 1);
  bytes[0] = 121;
  bytes.fill('z');
  bytes.writeUInt8(122, 0);
  assert.equal(
    changes.map(({ previous }) => (previous.size ? [...previous].join(' ') : `${previous}`)),
    ['1,1 2,2', '2,2', '2,3', '2,3 1,4', '1 2', '2', 'abc', '97', 'yxc'],
  );
});

class Account {
  #calls = 0;
  total = 0;
  history = [];
  add(amount) {
    this.#calls++;
    this.total += amount;
    return this.#calls;
  }
  note(text) {
    this.history.push(text);
  }
  async addLater(amount) {
    this.add(await amount);
  }
}

test('what a method does to the real object is reported', async () => {
  const { use, changes } = watching();
  const account = use(new Account());
  account.add(1);
  const later = account.addLater(10);
  account.total = 5;
  await later;
  assert.equal(
    changes.map(({ previous, value }) => `${previous}>${value}`),
    ['0>1', '1>5', '5>15'],
  );
});

test('and ReadOnly and Validate take it back', async () => {
  const fixed = ReadOnly()(new Account());
  throwsCode(() => fixed.add(1), 'READ_ONLY', 'add() change total');
  await rejectsCode(fixed.addLater(1), 'READ_ONLY');
  assert.equal([fixed.add(0), fixed.total], [3, 0]);

  const limited = Validate(z.object({ total: z.number().max(9), history: z.array(z.string()) }))(
    new Account(),
  );
  throwsCode(() => limited.add(10), 'INVALID_VALUE');
  throwsCode(() => limited.note(1), 'INVALID_VALUE');
  const later = limited.addLater(5);
  limited.total = 6;
  await rejectsCode(later, 'INVALID_VALUE');
  assert.equal([limited.total, limited.history.length], [6, 0]);
});

test('every validated value that holds an object has a say, and one that has let it go has none', () => {
  const loose = Validate(z.array(z.any()))([{ n: 1 }]);
  const strict = Validate(ROWS)([]);
  strict.push(loose[0]);
  throwsCode(() => Object.assign(loose[0], { n: 'x' }), 'INVALID_VALUE');
  const row = strict.pop();
  row.n = 'x';
  assert.is(loose[0].n, 'x');
});

test('an accessor without a first value is refused at a read, until it is written', () => {
  class Form {
    @Watch(() => {}) @Validate(z.string()) accessor name;
  }
  const form = new Form();
  throwsCode(() => form.name, 'INVALID_VALUE', 'Validate on name');
  throwsCode(() => Object.assign(form, { name: 1 }), 'INVALID_VALUE');
  form.name = 'ada';
  assert.is(form.name, 'ada');
});

test('an opaque value is handed out as it is', () => {
  const cache = opaque(new Map());
  const { use, heard } = watching();
  const box = attach(scalar(cache), use);
  assert.ok(ReadOnly()({ cache }).cache === cache && box.value === cache);
  use({ cache }).cache.set(1, 1);
  assert.equal(heard(), []);
  throwsCode(() => opaque(1), 'BAD_TARGET');
  throwsCode(() => wrap({ name: 'A', shared: true }, () => ({})), 'BAD_OPTION', 'deep');
});

test("a subclass's own mutator is reported, whichever key it touches", () => {
  class Shouting extends Map {
    set(key, value) {
      return super.set(key.toUpperCase(), value);
    }
  }
  const { use, changes } = watching();
  use(new Shouting()).set('a', 1).set('a', 2).set('a', 2);
  assert.equal(
    changes.map(({ previous }) => [...previous].join()),
    ['', 'A,1'],
  );
});

test.run();
