import { attributesOf, attrs, Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';
import { logging } from '../support/wraps.js';

test('a plain field is declared for each instance, with a live referent', () => {
  const { Note, events } = recorder({ types: ['HASH', 'SCALAR'], phases: ['declare'] }, (event) => {
    if (event.symbol === 'count') event.referent.value += 1;
  });
  class Holder {
    @Note() count = 1;
    @Note() settings = {};
    @Note() list = [];
  }
  const holder = new Holder();
  assert.equal(
    events.map(({ type }) => type),
    ['SCALAR', 'HASH', 'SCALAR'],
  );
  assert.is(holder.count, 2);
  holder.count = 7;
  assert.is(events[0].referent.value, 7);
  assert.is(events[1].referent, holder.settings);
  assert.is(events[1].instance, holder);
});

test("a type that hangs on an instance's value is refused at new", () => {
  const Lists = tag('Lists', { types: ['ARRAY'] });
  class Holder {
    @Lists() count = 1;
  }
  throwsCode(() => new Holder(), 'WRONG_PLACE', 'Lists on count');
});

test('private members are declared and replaced in declare', () => {
  const { Note, events } = recorder({ types: ['CODE', 'SCALAR'], phases: ['declare'] }, (event) =>
    event.replace(event.data[0]),
  );
  class Safe {
    @Note(() => 'new') #open() {}
    @Note(2) #code = 1;
    @Note(4) static #count = 3;
    reveal() {
      return [this.#open(), this.#code, Safe.#count];
    }
  }
  assert.equal(new Safe().reveal(), ['new', 2, 4]);
  assert.ok(events.every((event) => event.private));
  assert.is(attributesOf(Safe, '#open').length, 1);
});

test('a text list replaces a private method, and those above it follow', () => {
  class Base {}
  const { Note } = recorder({ package: Base, phases: ['declare'] }, ({ referent, data, replace }) =>
    replace(() => referent() + data[0]),
  );
  @Package()
  class Safe extends Base {
    @Note('d') @attrs('Note(c)') @Note('b') #open() {
      return 'a';
    }
    reveal() {
      return this.#open();
    }
  }
  assert.is(new Safe().reveal(), 'abcd');
});

test('a private member cannot be replaced late', async () => {
  const { Note, check } = recorder({}, ({ replace }) => replace(() => {}));
  @Package()
  class _Safe {
    @Note() #open() {}
  }
  await rejectsCode(check(), 'CHECK_FAILED', 'Note on #open', 'in declare');
});

test('a class that is not known says to add @Package()', async () => {
  const { Note, check } = recorder({}, (event) => event.data[0](event));
  class _Unknown {
    @Note((event) => event.package.name) name() {}
    @Note((event) => event.package.class) class() {}
    @Note((event) => event.replace(() => {})) replace() {}
    @Note((event) => event.referent()) fine() {}
  }
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED', '@Package()');
  assert.equal(
    errors.map(({ code }) => code),
    ['UNKNOWN_CLASS'],
  );
  assert.match(errors[0].message, /^\S+ Note on name: its class is not known/);
});

test("in a member's declare phase the class does not exist yet", () => {
  const { Note } = recorder({ phases: ['declare'] }, (event) => event.package.name);
  const onMethod = () => {
    @Package()
    class _A {
      @Note() method() {}
    }
  };
  const onStaticField = () => {
    class _A {
      @Note() static field = 1;
    }
  };
  throwsCode(onMethod, 'UNKNOWN_CLASS', 'does not exist yet');
  throwsCode(onStaticField, 'UNKNOWN_CLASS', 'does not exist yet');
});

test('a compiler that passes no metadata is named', () => {
  const context = { kind: 'method', name: 'old', addInitializer() {} };
  throwsCode(() => tag()()(() => {}, context), 'NO_METADATA');
});

test('a wrap below a decorator that keeps the value itself is refused, and works below any other', () => {
  const keeping = () => ({ get: () => 0, set() {} });
  const passing = ({ get, set }) => ({
    get() {
      return get.call(this);
    },
    set,
  });
  const { Logged, log } = logging();
  class Lost {
    @keeping @Logged() accessor count = 0;
  }
  throwsCode(() => new Lost(), 'WRONG_PLACE', 'Logged on count', 'above');
  throwsCode(() => new Lost(), 'WRONG_PLACE');
  class Kept {
    @passing @Logged() accessor count = 0;
  }
  class Overriding extends Kept {
    accessor count = 1;
  }
  new Overriding().count = 2;
  new Kept().count = 2;
  assert.equal(log, ['set value']);
});

test.run();
