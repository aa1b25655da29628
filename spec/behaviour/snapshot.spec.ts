import assert from 'node:assert/strict';
import { types } from 'node:util';
import { opaque, scalar } from 'attribute-handlers';
import { ReadOnly, snapshot, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import { z } from 'zod';

const watched = (value) => Watch(() => {})(value);

test('a list that holds proxies becomes one that structuredClone takes', () => {
  const state = watched({ rows: [{ id: 1 }, { id: 2, tags: ['a'] }] });
  state.rows = state.rows.filter(({ id }) => id > 1);
  assert.deepEqual(structuredClone(snapshot(state.rows)), [{ id: 2, tags: ['a'] }]);
  assert.deepEqual(structuredClone(snapshot([...state.rows])), [{ id: 2, tags: ['a'] }]);
});

test('it shares nothing with the value, and can be changed', () => {
  const make = () => ({
    list: [{ id: 1 }],
    map: new Map([[{ key: 1 }, { id: 2 }]]),
    set: new Set([{ id: 3 }]),
    date: new Date(5),
    bytes: Buffer.from([1]),
  });
  const state = ReadOnly()(watched(make()));
  const copy = snapshot(state);
  assert.deepEqual(copy, make());
  assert.deepEqual(Reflect.ownKeys(copy.date), []);
  for (const part of [copy.list[0], ...copy.map.keys(), ...copy.map.values(), ...copy.set]) {
    part.id = 0;
  }
  copy.date.setTime(0);
  copy.bytes.fill(0);
  assert.deepEqual(snapshot(state), make());
});

test('it keeps cycles and shared parts, whether they are held bare or as proxies', () => {
  const shared = { id: 1 };
  const state = watched({ bare: shared, index: new Map() });
  state.list = [state.bare, state];
  state.index.set(state.bare, state.index);
  const copy = snapshot(state);
  assert.notEqual(copy.bare, shared);
  assert.equal(copy.list[0], copy.bare);
  assert.equal(copy.list[1], copy);
  assert.equal(copy.index.get(copy.bare), copy.index);
});

test('an instance becomes a plain object, with its get/set pairs and without its functions', () => {
  class Base {
    @Validate(z.number()) accessor qty = 1;
    #secret = 'hidden';
    get total() {
      return this.qty * 2;
    }
  }
  class Row extends Base {
    name = 'pen';
    onClick = () => {};
    @Watch(() => {}) accessor tags = [{ label: 'new' }];
    save() {}
  }
  for (const row of [new Row(), watched(new Row())]) {
    const copy = snapshot(row);
    assert.deepEqual(structuredClone(copy), { name: 'pen', qty: 1, tags: [{ label: 'new' }] });
    assert.equal(Object.getPrototypeOf(copy), Object.prototype);
  }
});

test('a function leaves a hole in an array, and is left out of a collection', () => {
  const code = () => {};
  const copy = snapshot({ list: [code, 1], map: new Map([['a', code]]), set: new Set([code, 1]) });
  assert.deepEqual(Object.entries(copy.list), [['1', 1]]);
  assert.deepEqual([copy.map, copy.set], [new Map(), new Set([1])]);
});

test('opaque objects, errors and promises are handed over as they are, without proxies', () => {
  class Failure extends Error {}
  const parts = {
    kept: opaque({ id: 1 }),
    error: new Failure('no'),
    promise: Promise.resolve(),
    pattern: /a/,
    weak: new WeakMap(),
    url: new URL('http://localhost/'),
    buffer: new ArrayBuffer(1),
  };
  const copy = snapshot(watched({ ...parts }));
  for (const [key, part] of Object.entries(parts)) {
    assert.equal(copy[key], part, key);
    assert.ok(!types.isProxy(copy[key]));
  }
});

test('primitives, boxes, the key __proto__ and very deep data are copied rightly', () => {
  assert.deepEqual(
    [snapshot(1), snapshot(null), snapshot(watched(scalar([1])))],
    [1, null, { value: [1] }],
  );
  const copy = snapshot(JSON.parse('{ "__proto__": { "admin": true } }'));
  assert.deepEqual([copy.admin, Object.keys(copy)], [undefined, ['__proto__']]);
  let deep = {};
  for (let level = 0; level < 50_000; level++) deep = { deep };
  assert.notEqual(snapshot(deep).deep.deep, deep.deep.deep);
});

const Task = z.object({ title: z.string() });

test('a row that stood in several places is still one row after undo', () => {
  const Schema = z.object({
    tasks: z.array(Task),
    current: Task.nullable(),
    picked: z.set(Task),
    byName: z.map(z.string(), Task),
  });
  class Plan {
    @Validate(Schema)
    accessor state = {
      tasks: [{ title: 'a' }],
      current: null,
      picked: new Set(),
      byName: new Map(),
    };
  }
  const plan = new Plan();
  const [task] = plan.state.tasks;
  plan.state.current = task;
  plan.state.picked.add(task);
  plan.state.byName.set('a', task);
  plan.state = snapshot(snapshot(plan.state));
  const { tasks, current, picked, byName } = plan.state;
  current.title = 'b';
  assert.deepEqual([tasks[0].title, byName.get('a').title, picked.has(current)], ['b', 'b', true]);
});

test('a row stays one row if a schema passes it on as it is, or changes it alike in each place', () => {
  const Trimmed = z.object({ title: z.string().trim() });
  for (const [first, second] of [
    [Task, z.any()],
    [z.any(), Task],
    [Trimmed, Trimmed],
  ]) {
    const row = { title: ' a' };
    const box = Validate(z.object({ first, second }).nullable())(scalar(null));
    box.value = snapshot(watched({ first: row, second: row }));
    assert.equal(box.value.first, box.value.second);
  }
});

test("a snapshot's places stay apart if their schemas differ, as do those of plain defaults", () => {
  const Loud = z.object({ title: z.string().toUpperCase() });
  const empty = { title: 'a' };
  const given = { first: empty, second: empty, loud: empty };
  const box = Validate(z.object({ first: Task, second: Task, loud: Loud }))(scalar(given));
  assert.notEqual(box.value.first, box.value.second);
  box.value = snapshot(given);
  assert.notEqual(box.value.first, box.value.second);
  box.value = snapshot(watched(given));
  assert.equal(box.value.first, box.value.second);
  assert.deepEqual([box.value.first.title, box.value.loud.title], ['a', 'A']);
});

test.run();
