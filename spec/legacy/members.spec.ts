import { Package } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, throwsCode, warningsOf } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

test('a per-instance attribute on a plain field says to add @Package() or use accessor', async () => {
  const { Note: Each, check } = recorder({ name: 'Each', types: ['VAR'] });
  const warnings = await warningsOf(() => {
    class _A {
      @Each() items = [];
    }
  });
  assert.match(warnings.join(), /Each on items.*@Package\(\)/);
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED', 'Each on items', '`accessor`');
  assert.is(errors[0].code, 'NEEDS_ACCESSOR');
});

test("replacing a plain field's first value says to use accessor", () => {
  const { Note } = recorder({ types: ['FIELD'], phases: ['declare'] }, ({ replace }) => replace(2));
  const define = () => {
    class _A {
      @Note() count = 1;
    }
  };
  throwsCode(define, 'NEEDS_ACCESSOR');
});

test('an accessor is declared at its first read or write, once', () => {
  const { Note, events } = recorder({ types: ['SCALAR'], phases: ['declare'] });
  class Holder {
    @Note() accessor count = 1;
  }
  const holder = new Holder();
  assert.is(events.length, 0);
  holder.count = 2;
  assert.equal([holder.count, events.length], [2, 1]);
});

test('an accessor whose attribute failed stays refused', () => {
  const Lists = tag('Lists', { types: ['ARRAY'] });
  class Holder {
    @Lists() accessor count = 1;
  }
  const holder = new Holder();
  throwsCode(() => holder.count, 'WRONG_PLACE');
  throwsCode(() => holder.count, 'WRONG_PLACE');
});

test("a get/set pair is a field if the attribute handles a field's types, else a getter", () => {
  const [Any, Code] = [tag('Any'), tag('Code', { types: ['CODE'] })];
  class Pair {
    @Any() @Code() get size() {
      return 1;
    }
    set size(_) {}
  }
  assert.equal(
    [Any.declarations(Pair)[0].kind, Code.declarations(Pair)[0].kind],
    ['accessor', 'getter'],
  );
});

test('a parameter refuses an attribute that has not asked for it', () => {
  const Tag = tag();
  const onMethod = () => {
    class _A {
      method(@Tag() _id) {}
    }
  };
  const onConstructor = () => {
    class _A {
      constructor(@Tag() readonly id) {}
    }
  };
  throwsCode(onMethod, 'WRONG_PLACE', 'Parameters');
  throwsCode(onConstructor, 'WRONG_PLACE', 'Parameters');
});

test('a bare class decorator that has a schema hints at the parentheses', () => {
  const Route = tag('Route', { data: z.tuple([z.string()]) });
  const define = () => {
    @Route
    class _A {}
  };
  throwsCode(define, 'BAD_ARGUMENTS', 'parentheses');
});

const bound = (_holder, _key, { value }) => ({
  configurable: true,
  get() {
    return value.bind(this);
  },
});

test('a method that another decorator has made a getter is still a method', () => {
  const Tag = tag();
  class Greeter {
    name = 'ada';
    @Tag() @bound greet(word) {
      return `${word} ${this.name}`;
    }
  }
  const [{ kind, referent }] = Tag.declarations(Greeter);
  assert.equal([kind, referent.call(new Greeter(), 'hi')], ['method', 'hi ada']);
});

test('such a method is replaced only below that decorator, and in declare', async () => {
  const above = () => {
    class _A {
      @Memoize() @bound f() {}
    }
  };
  throwsCode(above, 'WRONG_PLACE', 'Memoize on f', 'below that decorator');
  let calls = 0;
  const { Note, check } = recorder({}, ({ replace }) => replace(() => {}));
  class Below {
    @bound @Note() @Memoize() f() {
      return ++calls;
    }
  }
  const { f } = new Below();
  assert.equal([f(), f()], [1, 1]);
  await rejectsCode(check(), 'CHECK_FAILED', 'Note on f', 'replace in declare');
});

test('a replacement holds under a helper that drops what decorators return', () => {
  const dropping = (use) => (holder, key, descriptor) => void use(holder, key, descriptor);
  let calls = 0;
  class Counter {
    @dropping(Memoize()) next() {
      return ++calls;
    }
  }
  const counter = new Counter();
  assert.equal([counter.next(), counter.next()], [1, 1]);
});

test('a PARAM attribute stands on the parameter itself', async () => {
  const { Note, log, events, check } = recorder({ types: ['PARAM', 'ANY'] });
  @Note('class')
  @Package()
  class Users {
    constructor(@Note('db') _db, @Note('log') _log) {}
    @Note('method') @Memoize() show(@Note('id') _id, _gap, @Note('body') _body) {}
    static find(@Note('key') _key) {}
  }
  await check();
  assert.equal(log().join().replaceAll('check ', ''), 'id,body,method,key,db,log,class');
  assert.equal([events[0].referent, events[4].referent], [Users.prototype.show, Users]);
  assert.equal(Note.parameters(Users, 'show'), [['id'], undefined, ['body']]);
  assert.equal(Note.parameters(Users), [['db'], ['log']]);
});

test.run();
