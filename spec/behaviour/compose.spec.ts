import {
  attach,
  attributesOf,
  attrs,
  compose,
  definePackage,
  mark,
  Package,
} from 'attribute-handlers';
import { Memoize, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

/** The line on which a use was made. */
const here = (use) => attributesOf(use([]))[0].line;

test("the parts apply in order, and report the shorthand's line, through nested ones too", async () => {
  const { Note, events, check } = recorder();
  const stored = Note('stored');
  const Inner = compose((path) => Note(path));
  const Outer = compose((path) => [Inner(path), stored, Note('last')]);
  const line = here(tag()());
  class Users {
    @Outer('/a') list() {}
    @Outer('/b') show() {}
  }
  await check();
  assert.equal(
    events.map(({ symbol, data, line: at }) => `${symbol} ${data} ${at - line}`),
    ['list /a 2', 'list stored 2', 'list last 2', 'show /b 3', 'show stored 3', 'show last 3'],
  );
  assert.equal(Note.get(Users, 'show'), ['/b']);
  assert.ok(here(Note()) > line + 3);
});

test('it goes wherever its parts go', () => {
  class Home {}
  const [Tag, changes] = [tag('Tag', { package: Home }), []];
  const Service = compose((name) => [Package(name), Tag('service')]);
  const Tracked = compose(() => [Tag('tracked'), Watch(({ value }) => changes.push(value))]);
  const Cached = compose(() => [attrs('Tag(cached)'), Memoize()]);
  @Service('Shop')
  class Cart extends Home {
    @Tracked() accessor total = 0;
    @Cached() next() {
      return ++this.total;
    }
  }
  const cart = new Cart();
  assert.equal([cart.next(), cart.next(), changes], [1, 1, [1]]);
  assert.equal(
    Tag.declarations(Cart).map(({ package: pkg, data }) => `${pkg} ${data}`),
    ['Shop tracked', 'Shop cached', 'Shop service'],
  );
});

test("its parts' errors have its line, and leave nothing applied", () => {
  const [Tag, Route] = [tag(), tag('Route', { types: ['CODE'], data: z.tuple([z.string()]) })];
  const Get = compose((path) => [Tag(), Route(path)]);
  const [list, line] = [[], here(tag()())];
  assert.is(throwsCode(() => Get(1), 'BAD_ARGUMENTS', 'Route').line, line + 1);
  assert.is(throwsCode(() => attach(list, Get('/')), 'WRONG_PLACE', 'Route').line, line + 2);
  assert.equal(attributesOf(list), []);
});

test('a composition that returns no use is refused', () => {
  const Tag = tag();
  for (const nothing of [undefined, null, []]) {
    throwsCode(() => compose(() => nothing)(), 'BAD_TARGET', 'gave no use');
  }
  throwsCode(() => compose(() => [Tag(), false])(), 'BAD_TARGET', 'a use');
  throwsCode(() => compose(() => Tag)(), 'MISSING_PARENTHESES', 'Tag()');
  throwsCode(() => compose([Tag()]), 'BAD_OPTION', 'a function');
  const Short = compose(() => Tag());
  const bare = () => {
    class _A {
      @Short method() {}
    }
  };
  throwsCode(bare, 'MISSING_PARENTHESES', 'add parentheses: Shorthand()');
});

test('a composition of uses without a function says what to write', () => {
  const Tag = tag();
  throwsCode(() => compose(Tag(1), Tag(2))(), 'BAD_OPTION', '() => [A(), B()]');
});

test('mark puts attributes on a function declaration', async () => {
  const { Note, events, check } = recorder();
  const pkg = definePackage('Util');
  assert.is(mark(first, Note(1), Note(2)), undefined);
  function first() {}
  pkg.mark(second, Note(3));
  function second() {}
  await check();
  assert.equal(
    events.map((event) => `${event.package}.${event.symbol} ${event.data}`),
    ['main.first 1', 'main.first 2', 'Util.second 3'],
  );
  assert.is(events[2].referent, second);
});

test('without the plug-in, mark refuses a use that replaces, and leaves nothing', () => {
  function fib() {}
  throwsCode(
    () => mark(fib, tag()(), Memoize()),
    'CANNOT_REPLACE',
    'Memoize on fib',
    'plug-in',
    'attach',
  );
  assert.equal(attributesOf(fib), []);
  throwsCode(() => mark([], tag()()), 'BAD_TARGET', 'a function');
  throwsCode(() => definePackage('Util').mark(class {}, tag()()), 'BAD_TARGET', 'a function');
});

test.run();
