import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import {
  ATTR,
  type AttributeEvent,
  attach,
  createDispatcher,
  definePackage,
  MAIN,
  Package,
  packageOf,
  scalar,
} from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { isLegacy } from '../support/expect.js';
import { ALL_PHASES, recorder } from '../support/recorder.js';

const FILE = fileURLToPath(import.meta.url);

test('the suite runs under the dialect it was started for', () => {
  let argumentCount = 0;
  const count = (...args) => {
    argumentCount = args.length;
  };
  class _Probe {
    @count method() {}
  }
  assert.is(argumentCount, isLegacy ? 3 : 2);
});

test('a method gets the same event in all four phases', async () => {
  const { Note, events, init, end } = recorder({ phases: ALL_PHASES });
  @Package()
  class Users {
    @Note('/users', 2) list() {}
  }
  await init();
  await end();
  const lines = readFileSync(FILE, 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes('list() {}')) + 1;
  assert.is(events.length, 4);
  for (const [position, event] of events.entries()) {
    const { package: pkg, ...rest } = { ...event };
    assert.is(pkg, packageOf(Users));
    assert.equal(rest, {
      symbol: 'list',
      referent: Users.prototype.list,
      name: 'Note',
      data: ['/users', 2],
      phase: ALL_PHASES[position],
      file: FILE,
      line,
    });
    assert.is(event.attribute, Note);
    assert.is(event.state, events[0].state);
  }
  assert.is(packageOf(Users).name, 'Users');
  assert.is(packageOf(Users).class, Users);
});

test('each kind of member has its type, kind and referent', async () => {
  const { Note, events, check } = recorder();
  const key = Symbol('key');
  @Note()
  class Shape {
    @Note() [key]() {}
    @Note() get area() {
      return 1;
    }
    @Note() set scale(_) {}
    @Note() width = 1;
    @Note() accessor height = 2;
    @Note() static make() {}
    @Note() static all = [];
    @Note() static byName = {};
    @Note() static count = 3;
    @Note() static accessor limit = 4;
    @Note() static callback = () => {};
  }
  await check();
  assert.equal(
    events.map((event) => [event.symbol, event.type, event.kind, event.static]),
    [
      [key, 'CODE', 'method', false],
      ['area', 'CODE', 'getter', false],
      ['scale', 'CODE', 'setter', false],
      ['width', 'FIELD', 'field', false],
      ['height', 'FIELD', 'accessor', false],
      ['make', 'CODE', 'method', true],
      ['all', 'ARRAY', 'field', true],
      ['byName', 'HASH', 'field', true],
      ['count', 'SCALAR', 'field', true],
      ['limit', 'SCALAR', 'accessor', true],
      ['callback', 'SCALAR', 'field', true],
      ['Shape', 'CLASS', 'class', false],
    ],
  );
  const referents = Object.fromEntries(events.map(({ symbol, referent }) => [symbol, referent]));
  assert.is(referents.area, Object.getOwnPropertyDescriptor(Shape.prototype, 'area').get);
  assert.is(referents.width, undefined);
  assert.is(referents.all, Shape.all);
  assert.is(referents.Shape, Shape);
  referents.count.value = 30;
  Shape.limit = 40;
  assert.equal([Shape.count, referents.limit.value], [30, 40]);
});

test('plain values have their type, symbol and package', async () => {
  const { Note, events, check } = recorder();
  const Util = definePackage('My::Util');
  Note()(function named() {});
  Note()(() => {});
  Note()([]);
  attach({}, Note(), { package: Util, symbol: 'settings' });
  const box = attach(scalar(0), Note());
  Note()(class Plain {});
  await check();
  assert.equal(
    events.map((event) => `${event.package.name} ${event.symbol} ${event.type} ${event.kind}`),
    [
      'main named CODE function',
      'main ANON CODE function',
      'main LEXICAL ARRAY value',
      'My::Util settings HASH value',
      'main LEXICAL SCALAR value',
      'Plain Plain CLASS class',
    ],
  );
  assert.is(events[0].package, MAIN);
  assert.equal(events[0].data, []);
  assert.equal(box, { value: 0 });
});

test('an accessor is declared for each instance, by the type of its first value', () => {
  const { Note, events } = recorder({ types: ['VAR'], phases: ['declare'] });
  class Cart {
    @Note() accessor items = [1];
    @Note() accessor total = 5;
  }
  assert.is(events.length, 0);
  const carts = [new Cart(), new Cart()];
  for (const cart of carts) cart.total += cart.items.length;
  const seen = events.map((event) => `${carts.indexOf(event.instance)} ${event.type}`);
  assert.equal(seen.sort(), ['0 ARRAY', '0 SCALAR', '1 ARRAY', '1 SCALAR']);
  const { referent } = events.find(
    (event) => event.instance === carts[1] && event.type === 'SCALAR',
  );
  referent.value *= 2;
  assert.equal([carts[0].total, carts[1].total], [6, 12]);
});

test('data is the output of the schema, or the raw string', async () => {
  const parsed = recorder({ data: z.tuple([z.string().transform(Number)]) });
  const raw = recorder({ raw: true, dispatcher: parsed.dispatcher });
  attach([], [parsed.Note('42'), raw.Note('1..3'), raw.Note()]);
  await parsed.check();
  assert.equal(parsed.events[0].data, [42]);
  assert.equal(raw.log(), ['check 1..3', 'check ']);
});

test('an event prints its eight keys, even while the class is not known', async () => {
  const { Note, events, check } = recorder();
  class _Hidden {
    @Note() method() {}
  }
  await check();
  const printed = inspect(events[0]);
  for (const key of ['package', 'symbol', 'referent', 'name', 'data', 'phase', 'line']) {
    assert.match(printed, `${key}: `);
  }
  assert.match(printed, `file: '${FILE}'`);
  assert.is(JSON.parse(JSON.stringify(events[0])).package, isLegacy ? '_Hidden' : '?');
});

test('a class is known through its name, an attribute, a static member or a look-up', async () => {
  const { Note, events, check } = recorder();
  @Package('Shop::Named')
  class _Named {
    @Note() a() {}
  }
  @Note()
  class _Attributed {
    @Note() b() {}
  }
  class _WithStatic {
    @Note() static c = 1;
  }
  class LookedUp {
    @Note() d() {}
  }
  Note.has(LookedUp, 'd');
  await check();
  assert.equal(
    events.map((event) => event.package.name),
    ['Shop::Named', '_Attributed', '_Attributed', '_WithStatic', 'LookedUp'],
  );
});

test('a static member called name is not taken for the name', () => {
  class Odd {
    static name() {}
  }
  assert.is(`${packageOf(Odd)}`, 'ANON');
});

test('a handler may put its own signal on an event that it passes on', async () => {
  const { signal } = new AbortController();
  const dispatcher = createDispatcher();
  let passedOn: AttributeEvent;
  const Job = ATTR({ name: 'Job', dispatcher }, (event) => {
    passedOn = Object.assign(event, { signal });
  });
  Job()(() => {});
  await dispatcher.check();
  assert.ok(passedOn.signal === signal && { ...passedOn }.signal === signal);
});

test.run();
