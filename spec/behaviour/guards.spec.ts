import { attach, scalar, unwrap } from 'attribute-handlers';
import { ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, throwsCode } from '../support/expect.js';

class Box {
  #item = { n: 1 };
  take() {
    return this.#item;
  }
  visit(visitor) {
    visitor(this.#item);
  }
}

function sample() {
  const hidden = { n: 1 };
  return {
    list: [{ n: 1 }],
    map: new Map([
      [{ n: 1 }, { n: 1 }],
      ['key', { n: 1 }],
    ]),
    set: new Set([{ n: 1 }]),
    date: new Date(0),
    bytes: new Uint8Array(2),
    url: new URL('http://localhost/?a=1'),
    frozen: Object.freeze({ inner: { n: 1 } }),
    box: new Box(),
    later: Promise.resolve({ n: 1 }),
    get computed() {
      return hidden;
    },
    set computed(value) {
      hidden.n = value;
    },
  };
}

const write = (object) => {
  object.n = 2;
};
const descriptorOf = Object.getOwnPropertyDescriptor;

const ATTACKS = [
  write,
  (value) => delete value.list,
  (value) => Object.defineProperty(value, 'n', { value: 1 }),
  (value) => Object.setPrototypeOf(value, null),
  (value) => Object.freeze(value),
  (value) => value.list.push(1),
  (value) => Array.prototype.pop.call(value.list),
  (value) => value.list.forEach(write),
  (value) => write(value.list.slice()[0]),
  (value) => write([...value.list][0]),
  (value) => write({ ...value }.list),
  (value) => value.map.set('a', 1),
  (value) => value.map.clear(),
  (value) => value.map.valueOf().clear(),
  (value) => value.map.__defineGetter__('n', () => 1),
  (value) => write(value.map.get('key')),
  (value) => write(value.map.keys().next().value),
  (value) => write(value.map.values().next().value),
  (value) => write([...value.map][0][1]),
  (value) => value.map.forEach(write),
  (value) => value.map.forEach((_value, _key, map) => void map.clear()),
  (value) => value.set.add(1),
  (value) => write([...value.set][0]),
  (value) => write(value.set.entries().next().value[0]),
  (value) => value.date.setFullYear(2000),
  (value) => value.bytes.fill(1),
  (value) => value.bytes.subarray(1).set([1]),
  (value) => value.bytes.forEach((_byte, _index, bytes) => void bytes.fill(1)),
  (value) => value.url.searchParams.delete('a'),
  (value) => write(value.frozen.inner),
  (value) => write(descriptorOf(value.frozen, 'inner').value),
  (value) => write(descriptorOf(value, 'list').value),
  (value) => write(descriptorOf(value, 'computed').get()),
  (value) => descriptorOf(value, 'computed').set(2),
  (value) => write(value.box.take()),
  (value) => value.box.visit(write),
];

test('ReadOnly refuses every way to write', async () => {
  const value = ReadOnly()(sample());
  for (const attack of ATTACKS) throwsCode(() => attack(value), 'READ_ONLY');
  await rejectsCode(value.later.then(write), 'READ_ONLY');
  await rejectsCode(value.later.then().then(write), 'READ_ONLY');
  assert.equal(unwrap(value), sample());
  assert.equal([...value.bytes.slice().fill(1)], [1, 1], 'a copy is writable');
});

test('ReadOnly on an accessor, a box and a class', () => {
  class Settings {
    @ReadOnly() accessor hosts = ['a'];
  }
  @ReadOnly()
  class Point {
    x = 1;
    move() {
      this.x++;
    }
  }
  const box = attach(scalar(1), ReadOnly());
  throwsCode(() => Object.assign(new Settings(), { hosts: [] }), 'READ_ONLY', 'ReadOnly on hosts');
  throwsCode(() => new Settings().hosts.pop(), 'READ_ONLY');
  throwsCode(() => new Point().move(), 'READ_ONLY');
  throwsCode(() => descriptorOf(box, 'value').set(2), 'READ_ONLY');
});

test('a guard on a plain field says to use accessor', () => {
  for (const guard of [ReadOnly(), Validate(z.any())]) {
    const onInstance = () => {
      class _A {
        @guard list = [];
      }
    };
    const onStatic = () => {
      class _A {
        @guard static list = [];
      }
    };
    throwsCode(onInstance, 'WRONG_PLACE', '`accessor`');
    throwsCode(onStatic, 'WRONG_PLACE', '`accessor`');
  }
});

test('Validate parses the arguments of a function', async () => {
  const count = z.tuple([z.coerce.number()]);
  class Maths {
    @Validate(count) double(n) {
      return n + n;
    }
    @Validate(count) async later(n) {
      return n;
    }
  }
  assert.is(new Maths().double('21'), 42);
  throwsCode(() => new Maths().double('x'), 'INVALID_VALUE', 'Validate on double', 'the arguments');
  await rejectsCode(new Maths().later('x'), 'INVALID_VALUE');
  throwsCode(() => Validate('number'), 'BAD_ARGUMENTS', 'schema');
  throwsCode(() => Validate(z.any().refine(async () => true))([]), 'ASYNC_SCHEMA');
  // biome-ignore lint/suspicious/noThenProperty: the promise of another library
  const givingThenable = { '~standard': { validate: () => ({ then() {} }) } };
  throwsCode(() => Validate(givingThenable)([]), 'ASYNC_SCHEMA');
});

test('Validate on an accessor stores the output, and still guards after reassignment', () => {
  class Team {
    @Validate(z.number()) accessor size = 'many';
  }
  throwsCode(() => new Team().size, 'INVALID_VALUE', 'first value');
  class Pair {
    @Validate(z.array(z.string().trim()).max(2)) accessor names = [' a '];
  }
  const pair = new Pair();
  assert.equal([...pair.names], ['a']);
  pair.names = [' b ', 'c'];
  throwsCode(() => Object.assign(pair, { names: [1] }), 'INVALID_VALUE');
  throwsCode(() => pair.names.push('d'), 'INVALID_VALUE');
  throwsCode(() => pair.names.unshift('d'), 'INVALID_VALUE');
  assert.equal([...pair.names], ['b', 'c']);
});

class Thermostat {
  degrees = 20;
  get level() {
    return this.degrees;
  }
  set level(value) {
    this.degrees = value;
  }
}

test('a write that Validate refuses changes nothing', () => {
  const isRising = (list) => list.every((n, position) => !position || list[position - 1] < n);
  const schema = z.strictObject({
    port: z.number(),
    steps: z.array(z.number()).min(2).refine(isRising),
    tags: z.set(z.string()),
    limits: z.map(z.string(), z.object({ n: z.number() })),
    since: z.date().min(new Date(0)),
    heat: z.object({ degrees: z.number() }),
  });
  const make = () => ({
    port: 1,
    steps: [2, 3],
    tags: new Set(['a']),
    limits: new Map([['a', { n: 1 }]]),
    since: new Date(5),
    heat: new Thermostat(),
  });
  const value = Validate(schema)(make());
  const attempts = [
    () => Object.assign(value, { port: 'x' }),
    () => Object.assign(value, { extra: 1 }),
    () => delete value.port,
    () =>
      Object.defineProperty(value, 'extra', { value: 1, enumerable: true, configurable: false }),
    () => value.steps.push(4, 'x'),
    () => value.steps.unshift(9),
    () => value.steps.splice(0, 1),
    () => value.steps.sort((a, b) => b - a),
    () => Object.assign(value.steps, { length: 0 }),
    () => Object.assign(value.steps, { 5: 9 }),
    () => value.tags.add(1),
    () => value.limits.set('b', 1),
    () => Object.assign(value.limits.get('a'), { n: 'x' }),
    () => value.since.setTime(-1),
    () => Object.assign(value.heat, { level: 'hot' }),
  ];
  for (const attempt of attempts) throwsCode(attempt, 'INVALID_VALUE');
  assert.equal(unwrap(value), make());
  assert.equal(Object.keys(value), Object.keys(make()));
  value.steps.unshift(1);
  assert.equal(unwrap(value).steps, [1, 2, 3], 'only the result of a call has to be valid');
  Object.preventExtensions(value);
  throwsCode(() => delete value.port, 'INVALID_VALUE', 'could not be undone');
  throwsCode(() => Validate(schema)({}), 'INVALID_VALUE', 'first value');
});

test('a getter that throws until it is set does not get in the way', () => {
  class Lazy {
    get level() {
      return this.holder.level;
    }
    set level(level) {
      this.holder = { level };
    }
  }
  const lazy = attach(new Lazy(), [Validate(z.any()), Watch(() => {})]);
  lazy.level = 1;
  assert.is(lazy.level, 1);
});

test('a guard follows the elements that a reassignment carries over', () => {
  const changes = [];
  class Board {
    @Watch(({ path }) => changes.push(path))
    @Validate(z.array(z.any()).refine((list) => list.reduce((sum, { n }) => sum + n, 0) < 5))
    accessor cards = [{ n: 1 }];
  }
  const board = new Board();
  board.cards = [{ n: 3 }, ...board.cards];
  throwsCode(() => write(board.cards[1]), 'INVALID_VALUE');
  board.cards[1].n = 0;
  assert.equal(changes, [[], ['1', 'n']]);
});

for (const order of ['above', 'below']) {
  test(`Watch ${order} Validate hears nothing of a refused write`, () => {
    const changes = [];
    const uses = [Validate(z.array(z.number())), Watch(({ value }) => changes.push(value))];
    const list = attach([], order === 'above' ? uses : uses.reverse());
    list.push(1);
    throwsCode(() => list.push(2, 'x'), 'INVALID_VALUE');
    throwsCode(() => Object.assign(list, ['x']), 'INVALID_VALUE');
    assert.equal(changes, [1]);
  });
}

test.run();
