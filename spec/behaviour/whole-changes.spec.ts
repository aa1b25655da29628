// Outside a batch: loops over validated collections, array methods, and grouped listeners.
import { attach, scalar, unwrap } from 'attribute-handlers';
import { batch, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { throwsCode } from '../support/expect.js';
import { listening, STACKS } from '../support/guard-stacks.js';

const abc = (Kind = Map) => new Kind(Object.entries({ a: 1, b: 2, c: 3 }));

/** The keys that a loop meets, which it gives up on after ten. `change` may be refused. */
function keysMet(collection, change) {
  const met = [];
  for (const key of collection.keys()) {
    if (met.push(key) > 10) break;
    try {
      change(key);
    } catch (error) {
      if (error.code !== 'INVALID_VALUE') throw error;
    }
  }
  return met.join('');
}

test('a loop that changes a validated Map meets each key once', () => {
  class Stock extends Map {}
  const CHANGES = [
    [(map, key) => map.set(key, map.get(key) + 1), 'a,2 b,3 c,4'],
    [(map, key) => map.set(key, 'refused'), 'a,1 b,2 c,3'],
    [(map, key) => map.delete(key), 'b,2 c,3'],
    [(map, key) => key === 'c' && map.delete('a'), 'b,2 c,3'],
    [(map) => map.clear(), 'a,1 b,2 c,3'],
  ];
  const schema = z.map(z.string(), z.number()).refine(({ size }) => size > 1);
  for (const Kind of [Map, Stock]) {
    for (const [change, result] of CHANGES) {
      const map = Validate(schema)(abc(Kind));
      assert.is(
        keysMet(map, (key) => change(map, key)),
        'abc',
      );
      assert.is([...map].join(' '), result);
      assert.equal(Reflect.ownKeys(unwrap(map)), []);
    }
  }
});

test('a loop that changes a validated Set meets each element once', () => {
  const set = Validate(z.set(z.string()).min(1))(new Set('abc'));
  assert.is(
    keysMet(set, (key) => set.add(key).add(1)),
    'abc',
  );
  assert.is(
    keysMet(set, (key) => set.delete(key)),
    'abc',
  );
  assert.equal([...set], ['c']);
});

test('a removal is checked in a frozen Map, and in one that overrides its methods', () => {
  class Shouting extends Map {
    has(key) {
      return super.has(key.toLowerCase());
    }
  }
  for (const real of [Object.freeze(abc()), abc(Shouting)]) {
    const map = Validate(z.any().refine((value) => value.has('a')))(real);
    throwsCode(() => map.delete('a'), 'INVALID_VALUE');
    map.delete('b');
    assert.equal([...map.keys()], ['a', 'c']);
  }
});

test('a removal is checked by a schema that reads internal slots, and a loop still ends', () => {
  const HOLDERS = [
    [(tags) => tags, (value) => value],
    [(tags) => ({ tags }), (value) => value.tags],
    [(tags) => new Map([['tags', tags]]), (value) => value.get('tags')],
  ];
  for (const [hold, tagsOf] of HOLDERS) {
    for (const real of [abc(), new Set('abc')]) {
      const schema = z.any().refine((value) => tagsOf(structuredClone(value)).has('b'));
      const tags = tagsOf(Validate(schema)(hold(real)));
      throwsCode(() => tags.clear(), 'INVALID_VALUE');
      assert.is(
        keysMet(tags, (key) => tags.delete(key)),
        'abc',
      );
      assert.equal([...real.keys()], ['b']);
    }
  }
});

test('a removal is checked where no copy can stand in for the collection', () => {
  const real = new Set('ab');
  const byIdentity = ({ tags }) => tags === real && structuredClone(tags).size > 0;
  const { tags } = Validate(z.any().refine(byIdentity))({ tags: real });
  tags.delete('a');
  throwsCode(() => tags.delete('b'), 'INVALID_VALUE');

  const bySlots = z.any().refine((value) => structuredClone(value).tags.size > 0);
  const frozen = Validate(bySlots)(Object.freeze({ tags: new Set('b') }));
  throwsCode(() => frozen.tags.delete('b'), 'INVALID_VALUE');
  assert.equal([...tags, ...frozen.tags], ['b', 'b']);
});

test('a refused setter does not restart a loop over a Map beside it', () => {
  const real = {
    map: abc(),
    n: 0,
    set level(n) {
      this.n = n;
    },
  };
  const state = Validate(z.object({ n: z.number() }))(real);
  assert.is(
    keysMet(state.map, (level) => Object.assign(state, { level })),
    'abc',
  );
});

for (const [title, stack] of Object.entries(STACKS)) {
  const NUMBERS = z.array(z.number());

  test(`${title}: a listener hears of an array method once it has returned`, () => {
    const seen = [];
    const listener = ({ path }) => seen.push(`${path} of ${JSON.stringify(rows)}`);
    const rows = attach([1, 2, 3], stack(NUMBERS, listener));
    rows.splice(0, 1);
    assert.equal(seen, ['0 of [2,3]', '1 of [2,3]', '2 of [2,3]', 'length of [2,3]']);
  });

  test(`${title}: a listener that throws leaves no array half changed`, () => {
    let calls = 0;
    const listener = () => {
      throw new RangeError(`${++calls}`);
    };
    const rows = attach([1, 2, 3], stack(NUMBERS, listener));
    assert.throws(
      () => rows.shift(),
      (error) => error.message === '1',
    );
    assert.equal([unwrap(rows), calls], [[2, 3], 4]);
  });

  test(`${title}: a listener's own write is checked`, () => {
    const schema = z.object({ list: NUMBERS, map: z.map(z.string(), z.number()) });
    let write: () => unknown;
    const box = attach(
      scalar({ list: [], map: abc() }),
      stack(schema, () => write()),
    );
    const refuses = (change, ownWrite) => {
      write = ownWrite;
      throwsCode(change, 'INVALID_VALUE');
    };
    refuses(
      () => box.value.list.push(1),
      () => box.value.list.push('x'),
    );
    refuses(
      () => box.value.map.set('a', 2),
      () => box.value.map.set('a', 'x'),
    );
    refuses(
      () => Object.assign(box, { value: { list: [], map: abc() } }),
      () => box.value.list.push('x'),
    );
    assert.ok(schema.safeParse(unwrap(box).value).success);
  });

  test(`${title}: no listener hears of a refused sort, whose comparator runs once`, () => {
    const { listener, heard } = listening();
    const rows = attach(
      [1, 2],
      stack(
        NUMBERS.refine(([first]) => first === 1),
        listener,
      ),
    );
    let calls = 0;
    throwsCode(() => rows.sort((a, b) => ++calls && b - a), 'INVALID_VALUE');
    assert.equal([unwrap(rows), heard(), calls], [[1, 2], [], 1]);
  });

  test(`${title}: a grouped listener hears once of a write, a method or a batch`, () => {
    const groups = [];
    const listener = (changes) => groups.push(changes.map(({ path }) => path.join('.')).join(' '));
    const real = {
      n: 0,
      list: [1, 2],
      map: abc(),
      set both(n) {
        this.n = n;
        this.m = n;
      },
    };
    const state = attach(real, stack(z.any(), listener, { grouped: true }));
    state.n = 1;
    state.n = 1;
    state.list.shift();
    state.list.sort();
    state.map.clear();
    state.both = 2;
    batch(() => {});
    batch(() => {
      state.list.push(3);
      state.n = 3;
    });
    assert.equal(groups, ['n', 'list.0 list.1 list.length', 'map', 'n m', 'list.1 n']);
  });
}

test('a comparator may keep a cache in a watched WeakMap', () => {
  const cache = Watch(() => {})(new WeakMap());
  const rows = Validate(z.any())([{ n: 2 }, { n: 1 }]);
  rows.sort((a, b) => cache.set(a, a.n).get(a) - b.n);
  assert.equal(unwrap(rows), [{ n: 1 }, { n: 2 }]);
});

test('each grouped value has its own list, and the event of its last change', () => {
  const calls = [];
  const listener = (changes, { instance, type }) => calls.push([instance, type, changes]);
  class Form {
    @Watch(listener, { grouped: true }) accessor tags = undefined;
  }
  const [first, second] = [new Form(), new Form()];
  batch(() => {
    first.tags = [];
    second.tags = 1;
    first.tags.push('a');
  });
  const summary = calls.map(([form, type, { length }]) => [form === first, type, length]);
  assert.equal(summary, [
    [true, 'ARRAY', 2],
    [false, 'SCALAR', 1],
  ]);
  assert.equal(calls[1][2], [{ path: [], value: 1, previous: undefined }]);
});

test('a listener that is not grouped hears of a write inside a setter at once', () => {
  const real = {
    set both(n) {
      this.n = n;
      this.seen = this.double;
    },
  };
  const state = Watch(
    ({ path, value }) => path[0] === 'n' && Object.assign(state, { double: 2 * value }),
  )(real);
  state.both = 2;
  assert.is(state.seen, 4);
});

test("Watch's options are checked, and are in the data only if they were given", () => {
  const listener = () => {};
  throwsCode(() => Watch(listener, { group: true }), 'BAD_ARGUMENTS', 'group');
  throwsCode(() => Watch(listener, { grouped: 1 }), 'BAD_ARGUMENTS', 'grouped');
  assert.equal(Watch.get(Watch(listener)({})), [listener]);
  assert.equal(Watch.get(Watch(listener, { grouped: false })({})), [listener, { grouped: false }]);
});

class Row {
  @Validate(z.number().max(9)) accessor qty = 1;
  @Watch(() => {}) @Validate(z.string()) accessor note = '';
  add() {
    this.qty++;
  }
  addTwice() {
    this.qty++;
    this.qty++;
    this.note += '!';
  }
  wobble() {
    this.qty++;
    this.qty--;
  }
  async addLater() {
    await undefined;
    this.qty++;
  }
  set dozens(count) {
    this.qty = count;
  }
}

test('a guarded accessor that a method assigns is reported once', async () => {
  const changes = [];
  const [row] = Watch(({ path, previous, value }) => changes.push(`${path} ${previous}>${value}`))([
    new Row(),
  ]);
  row.add();
  row.qty = 3;
  row.dozens = 4;
  const later = row.addLater();
  row.qty = 8;
  await later;
  throwsCode(() => row.add(), 'INVALID_VALUE');
  assert.equal(changes, ['0,qty 1>2', '0,qty 2>3', '0,qty 3>4', '0,qty 4>8', '0,qty 8>9']);
});

test('a method is reported by what it has left in a guarded accessor', () => {
  const { listener, heard } = listening();
  const row = Watch(listener)(new Row());
  row.wobble();
  row.addTwice();
  unwrap(row).qty = 5;
  assert.equal(heard(), ['qty=3', 'note=!']);
});

test.run();
