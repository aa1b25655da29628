import {
  ATTR,
  attach,
  attachMembers,
  attributesOf,
  attrs,
  autotie,
  check,
  definePackage,
  Package,
  packageOf,
  UNIVERSAL,
} from 'attribute-handlers';
import {
  getAttributeParameters,
  getAttributes,
  getSubs,
  Memoize,
  ReadOnly,
  talisman,
} from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const names = (found) => found.map(({ name }) => name);

test('a name is found by type in the package, its parents, then UNIVERSAL', () => {
  const Animal = definePackage('Animal');
  const Dog = definePackage('Dog', { parent: Animal });
  const [own, inherited, universal] = [
    tag('Watchful', { package: Dog, types: ['ARRAY'] }),
    tag('Watchful', { package: Animal, types: ['ARRAY', 'HASH'] }),
    tag('Watchful', { package: UNIVERSAL }),
  ];
  const found = [[], {}, () => {}].map(
    (value) => attributesOf(attach(value, attrs('Watchful'), { package: Dog }))[0],
  );
  assert.equal(
    found.map(({ attribute }) => attribute),
    [own, inherited, universal],
  );
  assert.is(found[0].package, Dog);
});

test("an instance's value picks among the attributes of one name", () => {
  const Parent = definePackage('Parent');
  const Child = definePackage('Child', { parent: Parent });
  const Lists = tag('Kept', { package: Child, types: ['ARRAY'] });
  const Slots = tag('Kept', { package: Parent, types: ['SCALAR'] });
  class Holder {
    @attrs('Kept', { package: Child }) accessor list = [];
    @attrs('Kept', { package: Child }) accessor count = 0;
  }
  const holder = new Holder();
  holder.count = holder.list.length;
  assert.equal([Lists.has(holder, 'list'), Slots.has(holder, 'count')], [true, true]);
});

test('@ATTR handlers are inherited and overridden, and lists wait for @Package()', () => {
  const log = [];
  class Base {
    @ATTR('CODE,BEGIN') static Loud({ package: pkg, symbol, data }) {
      // biome-ignore lint/complexity/noThisInStatic: the handler runs on the class that uses it
      log.push(`base ${this.name} ${pkg.name}.${symbol} ${data}`);
    }
    @ATTR({ phases: ['declare'] }) static Soft({ symbol }) {
      log.push(`base soft ${symbol}`);
    }
  }
  @Package()
  class _Plain extends Base {
    @attrs('Loud(1, 2) : Soft') a() {}
  }
  @Package()
  class _Overriding extends Base {
    @attrs('Loud Soft') b() {}
    @ATTR('CODE,BEGIN') static Loud({ symbol }) {
      log.push(`own ${symbol}`);
    }
  }
  assert.equal(log, ['base _Plain _Plain.a 1,2', 'base soft a', 'own b', 'base soft b']);
});

test('lists keep their place in the order, on every kind of member', async () => {
  class Base {}
  const { Note, log, check } = recorder({ package: Base });
  @attrs('Note(9)')
  class _Mixed extends Base {
    @attrs('Note(7)') static field = 1;
    @Note(4) @attrs('Note(2) Note(3)') @Note(1) method() {}
    @attrs('Note(5)') field = 1;
    @attrs('Note(6)') accessor slot = 1;
    @attrs('Note(8)') static accessor slot = 1;
  }
  await check();
  assert.equal(
    log(),
    [1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => `check ${n}`),
  );
});

test('pkg.use installs ready-made attributes, which then wrap members', () => {
  class Base {}
  packageOf(Base).use(Memoize, ReadOnly);
  let calls = 0;
  @Package()
  class Cached extends Base {
    @attrs('ReadOnly') accessor list = [1];
    @attrs('ReadOnly') static accessor all = [1];
    @attrs('Memoize({ max => 5 })') count() {
      return ++calls;
    }
    @attrs('Memoize') get total() {
      return ++calls;
    }
    set total(_) {}
  }
  const cached = new Cached();
  assert.equal([cached.count(), cached.count(), cached.total, cached.total], [1, 1, 2, 2]);
  throwsCode(() => cached.list.pop(), 'READ_ONLY');
  throwsCode(() => Cached.all.pop(), 'READ_ONLY');
  throwsCode(() => packageOf(Base).use(Memoize()), 'BAD_TARGET', 'without parentheses');
  assert.ok(
    Memoize.has(
      attachMembers(
        class extends Base {
          m() {}
        },
        { m: attrs('Memoize') },
      ),
      'm',
    ),
  );
});

test('unknown names make one error, and none of the list is applied', () => {
  const pkg = definePackage('Strict');
  const { events } = recorder({ package: pkg, phases: ['declare'] });
  tag('Lists', { package: pkg, types: ['ARRAY'] });
  tag('Count', { package: pkg, data: z.tuple([z.number()]) });
  const apply = (list) => () => attach(function work() {}, attrs(list), { package: pkg });
  throwsCode(
    apply('Note Nope Lists'),
    'UNKNOWN_ATTRIBUTE',
    'on work',
    'Strict',
    'Nope, Lists (which handles ARRAY)',
  );
  throwsCode(apply('Note Count(many)'), 'BAD_ARGUMENTS', 'Count on work');
  assert.equal(events, []);
});

test('a list with neither @Package() nor a package is an error, at check at the latest', async () => {
  class Lost {
    @attrs('Anything') method() {}
  }
  await rejectsCode(check(), 'CHECK_FAILED', 'attrs on method', '@Package()');
  throwsCode(() => attributesOf(Lost, 'method'), 'UNKNOWN_CLASS', '@Package()');
  await packageOf(Lost).dispose();
  await check();
});

test('modify gets what no handler took, and fetch adds to attributesOf', () => {
  const kept = new Map();
  const Hooked = definePackage('Hooked', {
    modify(type, referent, items) {
      kept.set(referent, [type, items]);
      return items.filter(({ name }) => name === 'Bad');
    },
    fetch: (_type, referent) => kept.get(referent)?.[1] ?? [],
  });
  const pkg = definePackage('Heir', { parent: Hooked });
  tag('Known', { package: pkg });
  const list = attach([], attrs('Odd(1, 2) Known'), { package: pkg });
  assert.equal(kept.get(list), ['ARRAY', [{ name: 'Odd', text: '1, 2' }]]);
  assert.equal(
    attributesOf(list).map(({ name, data }) => [name, data]),
    [
      ['Known', []],
      ['Odd', [1, 2]],
    ],
  );
  class Member {
    @attrs('Odd', { package: pkg }) method() {}
  }
  assert.equal(names(attributesOf(Member, 'method')), ['Odd']);
  throwsCode(() => attach([], attrs('Odd Bad'), { package: pkg }), 'UNKNOWN_ATTRIBUTE', ': Bad.');
  const Mute = definePackage('Mute', { modify() {} });
  throwsCode(() => attach([], attrs('Odd'), { package: Mute }), 'BAD_OPTION', 'modify');
});

test('a named function alone makes an attribute with the default options', async () => {
  const seen = [];
  const Loud = ATTR(function Loud({ name, phase, symbol, data }) {
    seen.push([name, phase, symbol, data]);
  });
  class Dog {
    @Loud(3) bark() {}
  }
  await check();
  assert.equal([seen, Loud.get(Dog, 'bark')], [[['Loud', 'check', 'bark', [3]]], [3]]);
  throwsCode(() => ATTR(() => {}), 'BAD_OPTION', 'named function');
  throwsCode(() => ATTR(Dog), 'BAD_OPTION', 'options must be an object');
});

test('an @ATTR method that is written as a decorator says what to write', () => {
  const seen = [];
  class Model {
    @ATTR('CODE') static Ugly({ symbol }) {
      seen.push(symbol);
    }
    @ATTR({ name: 'Soft' }) static quiet() {}
    @ATTR('CODE') static Whole(event) {
      seen.push(event.symbol);
    }
  }
  function withoutArguments() {
    class _A {
      @Model.Ugly() method() {}
    }
  }
  function withText() {
    class _A {
      @Model.Ugly('very') method() {}
    }
  }
  function ignoringTheEvent() {
    class _A {
      @Model.quiet() method() {}
    }
  }
  throwsCode(withoutArguments, 'BAD_TARGET', 'text-lists.spec.ts', "Write @attrs('Ugly')");
  throwsCode(() => Model.Whole(), 'BAD_TARGET', "Write @attrs('Whole')");
  throwsCode(withText, 'BAD_TARGET', "Write @attrs('Ugly')");
  throwsCode(ignoringTheEvent, 'BAD_TARGET', "Write @attrs('Soft')");
});

test('an @ATTR method can still be called as a method', () => {
  class Model {
    @ATTR('CODE') static Label(given) {
      if (given === 1) return undefined;
      if (given === 0) throw new TypeError('zero');
      // biome-ignore lint/complexity/noThisInStatic: the call has to keep its `this`
      return `${this.name} ${given.symbol ?? given}`;
    }
  }
  assert.equal([Model.Label({ symbol: 'a' }), Model.Label('b')], ['Model a', 'Model b']);
  assert.is(Model.Label(1), undefined);
  assert.throws(() => Model.Label(0), /zero/);
  assert.equal([Model.Label.name, Model.Label.length], ['Label', 1]);
});

test('@ATTR goes on a static method', () => {
  const define = () => {
    class _A {
      @ATTR('CODE') Loud() {}
    }
  };
  throwsCode(define, 'WRONG_PLACE', 'static method');
});

test('talismans are tags that can be listed', () => {
  const pkg = definePackage('Local::Example');
  const { Info, Awesome } = talisman(pkg, 'Info', 'Awesome');
  const { Since, Pair } = talisman(pkg, {
    Since: z.object({ year: z.number() }),
    Pair: z.tuple([z.string(), z.number()]),
  });
  const mysub = attach(
    function mysub() {},
    attrs('Info("Hello World") Awesome Since(year => 2012)'),
    { package: pkg },
  );
  const nameless = attach(() => {}, [Awesome(), Since({ year: 1 }), Pair('a', 1)]);
  @Package()
  class Shop {
    @Awesome() open() {}
  }
  assert.equal(
    getAttributes(mysub),
    ['Awesome', 'Info', 'Since'].map((name) => `Local::Example::${name}`),
  );
  assert.equal(getAttributes(Shop.prototype.open), ['Local::Example::Awesome']);
  for (const wanted of [Info, 'Info', 'Local::Example::Info']) {
    assert.equal(getAttributeParameters(mysub, wanted), ['Hello World']);
  }
  assert.equal(
    [Since, Pair, Info].map((each) => getAttributeParameters(nameless, each)),
    [{ year: 1 }, ['a', 1], undefined],
  );
  assert.equal(getAttributeParameters(mysub, Since), { year: 2012 });
  for (const wanted of [Awesome, 'Local::Example::Awesome']) {
    assert.equal(getSubs(wanted), ['Local::Example::mysub', 'Shop::open']);
  }
  throwsCode(() => Since({ year: 'x' }), 'BAD_ARGUMENTS', 'year');
  throwsCode(() => getSubs('Awsome'), 'UNKNOWN_ATTRIBUTE');
  throwsCode(() => talisman('Local', 'Info'), 'BAD_ARGUMENTS');
  throwsCode(() => talisman(pkg, { Info: 1 }), 'BAD_ARGUMENTS');
});

test('a function with a talisman is found by its qualified name', () => {
  const pkg = definePackage('Named::Api');
  const { Who } = talisman(pkg, {
    Who: z.object({ name: z.string().optional(), role: z.string().optional() }),
  });
  attach(function load() {}, attrs('Who("ada", "admin")'), { package: pkg });
  assert.equal(getAttributes('Named::Api::load'), ['Named::Api::Who']);
  assert.equal(getAttributeParameters('Named::Api::load', Who), { name: 'ada', role: 'admin' });
  throwsCode(() => getAttributes('load'), 'BAD_TARGET', 'Package::name');
});

test('a name that starts with UNIVERSAL:: is installed there, and a list may start with a colon', () => {
  const Global = ATTR({ name: 'UNIVERSAL::Global', phases: [] });
  const { Ugly, 'UNIVERSAL::Ugly': same } = autotie({
    'UNIVERSAL::Ugly': class {
      get = () => 'ugly';
    },
  });
  const value = attach({}, attrs(' : Global :Ugly'));
  assert.equal([Global.name, Global.has(value), value.any], ['Global', true, 'ugly']);
  assert.ok(Ugly === same && Ugly.package === UNIVERSAL);
  throwsCode(() => attrs('::Global'), 'LIST_SYNTAX');
});

test('a tie class with no trap is told which there are', () => {
  const { Perlish } = autotie({
    Perlish: class {
      FETCH() {}
      STORE() {}
    },
  });
  throwsCode(() => Perlish()({}), 'BAD_TRAPS', 'Perlish', 'get, ', 'mutate');
});

/** Hooks that take every item, and keep them by referent. */
function keepingHooks() {
  const kept = new Map();
  return {
    modify(_type, referent, items) {
      kept.set(referent, [...(kept.get(referent) ?? []), ...items]);
      return [];
    },
    fetch: (_type, referent) => kept.get(referent) ?? [],
  };
}

const namesOn = (...target) => attributesOf(...target).map(({ name }) => name);
const Swap = ATTR({ name: 'Swap', phases: ['declare'] }, ({ replace }) => replace(() => {}));

test('modify and fetch see one referent, whatever wraps or replaces it', () => {
  const pkg = definePackage('Kept', keepingHooks()).use(Memoize, ReadOnly, Swap);
  const apply = (value, text) => attach(value, attrs(text), { package: pkg });
  assert.equal(namesOn(apply(() => {}, 'Free(1) Memoize')), ['Memoize', 'Free']);
  assert.equal(
    namesOn(
      apply(
        apply(() => {}, 'First Swap'),
        'Second',
      ),
    ),
    ['Swap', 'First', 'Second'],
  );
  assert.equal(namesOn(apply([], 'Free ReadOnly')), ['ReadOnly', 'Free']);
});

test('a class has the hooks too, and so have its subclasses', () => {
  @Package({ name: 'Base::Model', ...keepingHooks() })
  class Base {
    @Swap() @attrs('Free(1)') own() {}
  }
  @Package()
  class Derived extends Base {
    @attrs('Other') @Memoize() inherited() {}
  }
  assert.equal(
    [namesOn(Base, 'own'), namesOn(Derived, 'inherited')],
    [
      ['Swap', 'Free'],
      ['Memoize', 'Other'],
    ],
  );
  assert.equal([packageOf(Base).name, packageOf(Derived).name], ['Base::Model', 'Derived']);
  throwsCode(() => Package({ parent: Base }), 'BAD_OPTION', 'name, modify, fetch');
});

test.run();
