// A hook changes nothing else about its class. spec/shapes compares many more, on more compilers.
import { inspect, types } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { attachMembers, attributesOf, check, dispose, Package } from 'attribute-handlers';
import { Deprecated } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isLegacy, warningsOf } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

setFlagsFromString('--allow-natives-syntax');
const haveSameMap = new Function('a', 'b', 'return %HaveSameMap(a, b)');

async function warnsOnce(action, ...parts) {
  const warnings = await warningsOf(action);
  assert.is(warnings.length, 1);
  for (const part of parts) assert.match(warnings[0], part);
}

async function hookInSilence(Written, Note) {
  let Hooked = Written;
  const warnings = await warningsOf(() => {
    Hooked = Package()(attachMembers(Written, { open: Note() }));
  });
  assert.equal(warnings, []);
  return Hooked;
}

const hooks = () => recorder({ perInstance: true, phases: ['init'] });

test('instances share one hidden class, whatever stands in for their class', () => {
  const { Note } = hooks();
  @Package()
  class Plain {
    x = 1;
    @Note() open() {}
  }
  @Package()
  class Counting {
    static count = 0;
    x = Counting.count++;
    @Note() open() {}
  }
  @Package()
  class Guarded {
    constructor() {
      if (new.target === Guarded) this.isBase = true;
    }
    @Note() open() {}
  }
  @Package()
  class Heir extends Guarded {}
  @Deprecated()
  class Old {
    x = 1;
  }
  const { warn } = console;
  console.warn = () => {};
  for (const Each of [Plain, class extends Plain {}, Counting, Guarded, Heir, Old]) {
    assert.ok(haveSameMap(new Each(), new Each()), Each.name);
  }
  console.warn = warn;
});

test('a class that does not name itself has the same statics, and under standard decorators no proxy', () => {
  const { Note } = hooks();
  let written = Object;
  const keep = (owner) => {
    written = owner;
  };
  @Package()
  @keep
  class Db {
    static table = 'users';
    constructor(readonly url) {}
    @Note() open() {}
  }
  assert.is(types.isProxy(Db), isLegacy);
  assert.equal([Db.name, Db.length, written.table], ['Db', 1, 'users']);
  written.table += '!';
  assert.equal(Object.entries(Db), [['table', 'users!']]);
  assert.equal(
    [new written() instanceof Db, new Db() instanceof class extends Db {}],
    [true, false],
  );
  assert.match(String(Db), 'constructor(url)');
  assert.match(inspect(new Db('u')), "Db { url: 'u' }");
  delete Db.table;
  Db.table ??= 'again';
  assert.is(written.table, 'again');
});

test('a new.target guard throws, and what it refuses gets no hook', async () => {
  const { Note, events, init } = hooks();
  @Package()
  class Root {
    @Note() prepare() {}
  }
  @Package()
  class Base extends Root {
    constructor(isAllowed) {
      super();
      if (new.target === Base && !isAllowed) throw new RangeError('abstract');
    }
    @Note() open() {}
  }
  class Derived extends Base {}
  assert.throws(() => new Base(), RangeError);
  const made = [new Derived(), new Base(true)];
  await init();
  assert.equal(
    events.map(({ instance }) => made.indexOf(instance)),
    [0, 0, 1, 1],
  );
  assert.ok(made[1].constructor === Base && Object.getPrototypeOf(made[1]) === Base.prototype);
});

test('private statics that are reached by name work, or a warning says what to change', async () => {
  const { Note, events, init } = hooks();
  function define() {
    @Package()
    class Conn {
      static #made = 0;
      static #one;
      static get one() {
        Conn.#one ??= new Conn();
        return Conn.#one;
      }
      id = ++Conn.#made;
      @Note() open() {}
    }
    return Conn;
  }
  if (isLegacy) return warnsOnce(define, '#private', 'plug-in');
  const Conn = define();
  assert.equal([Conn.one.id, new Conn().id, Conn.one.id], [1, 2, 1]);
  await init();
  assert.is(events.length, 2);
});

// biome-ignore-start lint/complexity/noThisInStatic: `this` is what a replacement changes
test('private statics work on this, and what such a method has made gets its hook', async () => {
  const { Note, events, init } = hooks();
  @Package()
  class Pool {
    static #one;
    static get one() {
      this.#one ??= this.create();
      return this.#one;
    }
    static create() {
      return new this();
    }
    @Note() open() {}
  }
  const { one } = Pool;
  assert.ok(one === Pool.one && one.constructor === Pool);
  await init();
  assert.is(events.length, 1);
});

test("an instance's private field does not make a static getter bypass the hook", async () => {
  const { Note, events, init } = hooks();
  class Written {
    #url = '';
    static get instance() {
      this.one ??= new this();
      return this.one;
    }
    open() {
      return this.#url;
    }
  }
  const Db = Package()(attachMembers(Written, { open: Note() }));
  assert.is(Db.instance, Db.instance);
  await init();
  assert.is(events.length, 1);
});

test('a private static that is filled with new this gets a warning where no hook would see it', async () => {
  const { Note, check: checkOwn } = hooks();
  class Written {
    static #one;
    static get() {
      this.#one ??= new this();
      return this.#one;
    }
    open() {}
  }
  const hook = () => Package()(attachMembers(Written, { open: Note() }));
  await warnsOnce(hook, 'Note on open', '#private');
  await checkOwn();
});

test('a method that compares with its own class by name gets a warning, also under a wrap', async () => {
  class Point {
    static isBase() {
      return this === Point;
    }
  }
  await warnsOnce(() => Deprecated()(Point), 'Deprecated on Point', 'compares');
  await check();
  await dispose(Point);
});
// biome-ignore-end lint/complexity/noThisInStatic: as above

test('comments, strings, templates and patterns are not taken for code', async () => {
  const { Note, events, init } = hooks();
  const Written = new Function(`return class Db {
    /** Opens a new Db connection, as this.#pool === Db did. */
    open(url = 'new Db', half = 1 / 2) { // new Db / 2
      return [\`new Db \${{ url }.url + \`}new Db\`} new Db\`, "it's new Db", /[/'] new Db/];
    }
  }`)();
  const Db = await hookInSilence(Written, Note);
  new Db();
  await init();
  assert.is(events.length, 1);
});

test('code inside a template, or after a pattern with a quote, still counts', async () => {
  for (const body of [
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
    '`a${{ b: 1 }.b + new Db()}`',
    "/'/.test('') || new Db()",
    '1 / new Db() / 2',
  ]) {
    // One place warns once, so each body gets an attribute of another name.
    const { Note, check: checkOwn } = recorder({ name: `Note${body.length}`, perInstance: true });
    const Written = new Function(`return class Db { open() { return ${body}; } }`)();
    await warnsOnce(() => Package()(attachMembers(Written, { open: Note() })), '`new this`');
    await checkOwn();
  }
});

test('an override that repeats the hook keeps the place of the method that it overrides', async () => {
  const { Note, symbols, init } = hooks();
  @Package()
  class Base {
    @Note() open() {}
    @Note() migrate() {}
  }
  @Package()
  class Middle extends Base {
    @Note() warm() {}
    @Note() override open() {}
  }
  @Package()
  class Leaf extends Middle {
    @Note() override open() {}
  }
  for (const Each of [Middle, Leaf]) new Each();
  await init();
  assert.is(symbols().join(' '), 'open migrate warm open migrate warm');
});

test('a look-up on an instance gives the method that the instance has', () => {
  const Route = tag('Route');
  const { Note: Guard } = recorder(
    { perInstance: true, phases: ['declare'] },
    ({ instance, replace }) => replace(() => `guarded for ${instance.user}`),
  );
  @Package()
  class Admin {
    constructor(readonly user) {
      this.list = this.list.bind(this);
    }
    @Route() @Guard() show() {
      return 'secret';
    }
    @Route() list() {}
  }
  const [ada, bob] = [new Admin('ada'), new Admin('bob')];
  const [show, list] = Route.declarations(ada);
  assert.ok(show.referent === ada.show && list.referent === ada.list);
  assert.ok(attributesOf(bob, 'show').every(({ referent }) => referent === bob.show));
  show.replace(() => 'replaced');
  assert.equal(
    [ada.show(), bob.show(), Route.declarations(Admin)[0].referent()],
    ['replaced', 'guarded for bob', 'secret'],
  );
});

const LOOK_ALIKES = {
  "a name like a compiler's helper":
    'static _isPrivate() {} static make() { return new this(this._isPrivate(this.n)); }',
  'a comparison with a static': 'is(key) { return key === Db[key] || key === Db?.x; }',
  'a pattern after a comment': "rules = [ // none\n /'/, 'new Db', ]; m() { /'/.test('new Db'); }",
};

for (const [title, members] of Object.entries(LOOK_ALIKES)) {
  test(`${title} is not mistaken`, async () => {
    const { Note, events, init } = hooks();
    const Written = new Function(`return class Db { open() {} ${members} }`)();
    const Db = await hookInSilence(Written, Note);
    assert.is((Db.make?.() ?? new Db()).constructor, Db);
    await init();
    assert.is(events.length, 1);
  });
}

test("a minified parameter that has the class's name is no comparison with the class", async () => {
  const { Note, events, init } = hooks();
  const Written = new Function('return class t { open() {} eq(t, e) { return t === e; } }')();
  new (await hookInSilence(Written, Note))();
  await init();
  assert.is(events.length, 1);
});

test('statics behave as they did: deleted, fixed, inherited, and on a fluent method', () => {
  const { Note } = hooks();
  const hooked = (Written) => Package()(attachMembers(Written, { open: Note() }));
  class Base {
    open() {}
  }
  const Model = hooked(Object.assign(class extends Base {}, { cache: 'base' }));
  class Child extends Model {}
  delete Model.cache;
  Child.cache = 'child';
  Base.toString = () => 'spy';
  assert.equal([Model.cache, Child.cache, String(Model)], [undefined, 'child', 'spy']);

  const Fixed = Object.defineProperty(class extends Base {}, 'count', { value: 0, writable: true });
  Object.seal(Fixed.prototype);
  const Counted = hooked(Fixed);
  Counted.count++;
  assert.equal([Fixed.count, Object.isSealed(Counted.prototype)], [1, true]);

  const source =
    'return class extends Base { static #o; static use(o) { this.#o = o; return this; } }';
  const Fluent = hooked(new Function('Base', source)(Base));
  assert.is(Fluent.use({}), Fluent);
});

test("an instance has its class's prototype from the start, however it is made", () => {
  const { Note } = hooks();
  @Package()
  class Model {
    static create() {
      return new Model();
    }
    constructor() {
      this.seen = [new.target === Model, this.greet()];
      Object.freeze(this);
    }
    greet() {}
    @Note() open() {}
  }
  Model.prototype.greet = () => 'stub';
  for (const model of [new Model(), Model.create()]) {
    assert.equal([model.seen, model.constructor === Model], [[true, 'stub'], true]);
  }
});

test.run();
