import {
  attachMembers,
  attributesOf,
  attrs,
  dispose,
  init,
  Package,
  packageOf,
} from 'attribute-handlers';
import { OnCheck, OnEnd, OnInit, ReadOnly, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, survivors, warningsOf } from '../support/expect.js';
import { ALL_PHASES, recorder, tag } from '../support/recorder.js';

/** A per-instance attribute, with the `id` of each instance that it has run for. */
function perInstance(options = {}, act = undefined) {
  const recording = recorder({ perInstance: true, phases: ['init'], ...options }, act);
  return { ...recording, ids: () => recording.events.map(({ instance }) => instance.id) };
}

test('the handler runs for each instance in each phase, and not for the class', async () => {
  const { Note, events, init, end } = perInstance({ phases: ALL_PHASES });
  @Package()
  class Db {
    constructor(readonly id) {}
    @Note('x') open() {}
  }
  assert.equal(events, []);
  const [first] = [new Db(1), new Db(2)];
  await init();
  await end();
  assert.equal(
    events.map(({ phase, instance }) => `${phase} ${instance.id}`),
    ['declare 1', 'declare 2', 'check 1', 'check 2', 'init 1', 'init 2', 'end 2', 'end 1'],
  );
  const [{ instance, referent, symbol, kind, package: pkg, state }] = events;
  assert.ok(instance === first && referent === Db.prototype.open && state !== events[1].state);
  assert.equal([symbol, kind, pkg.name], ['open', 'method', 'Db']);
  assert.equal([Note.has(Db, 'open'), Note.get(first, 'open')], [true, ['x']]);
  assert.equal([Note.declarations().length, attributesOf(first, 'open').length], [1, 1]);
});

test('on a static method or a function it runs once', async () => {
  const { Note, symbols, init } = perInstance();
  class _Tools {
    @Note() static warm() {}
  }
  Note()(function plain() {});
  await init();
  assert.equal(symbols(), ['warm', 'plain']);
});

test('without @Package(), check fails once and says so, until the class is disposed', async () => {
  const { Note, check } = perInstance();
  class Db {
    @Note() open() {}
    @Note() warm() {}
  }
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED', 'Note on open', '@Package()');
  assert.equal(
    errors.map(({ code }) => code),
    ['UNKNOWN_CLASS'],
  );
  await dispose(Db);
  await check();
  class _Late {
    @Note() open() {}
  }
  await rejectsCode(check(), 'CHECK_FAILED', '@Package()');
  await check();
});

test('a class that needs no hook is the very same object', () => {
  const written = [];
  const Tag = tag();
  const { Note } = perInstance();
  const keep = (owner) => {
    written.push(owner);
  };
  @Package()
  @keep
  class Plain {
    @Tag() method() {}
    @Watch(() => {}) accessor list = [];
    @Note() static start() {}
  }
  assert.is(Plain, written[0]);
});

test('what is passed in or made inside starts first, and one that throws gets nothing', async () => {
  const { Note, ids, init } = perInstance();
  @Package()
  class Part {
    constructor(readonly id) {
      if (id === 'broken') throw new RangeError(id);
    }
    @Note() start() {}
  }
  @Package()
  class Whole {
    id = 'whole';
    field = new Part('field');
    constructor(_given) {
      new Part('inside');
    }
    static create(given) {
      return new Whole(given);
    }
    @Note() start() {}
  }
  new Whole(new Part('given'));
  assert.throws(() => new Part('broken'), RangeError);
  Whole.create(new Part('given'));
  Whole.create();
  new Part('after');
  await init();
  const made = ['field', 'inside', 'whole'];
  assert.equal(ids(), ['given', ...made, 'given', ...made, ...made, 'after']);
});

test('an instance in a static field counts, and a singleton counts once', async () => {
  const { Note, ids, init } = perInstance();
  @Package()
  class Config {
    static shared = new Config();
    id = 'shared';
    constructor() {
      // biome-ignore lint/correctness/noConstructorReturn: as singletons do
      return new.target.shared ?? this;
    }
    @Note() load() {}
  }
  assert.is(new Config(), Config.shared);
  await init();
  assert.equal(ids(), ['shared']);
});

test("a late instance catches up in a microtask, after its subclass's constructor", async () => {
  const { Note, ids, init } = perInstance();
  @Package()
  class Base {
    @Note() start() {}
  }
  class Derived extends Base {
    id = 'derived';
  }
  await init();
  new Derived();
  assert.equal(ids(), []);
  await null;
  assert.equal(ids(), ['derived']);
});

test('with @Package(), a subclass is waited for, and gets nothing if it throws', async () => {
  const { Note, ids, init } = perInstance();
  @Package()
  class Base {
    id = 'inner';
    @Note() start() {}
  }
  @Package()
  class Derived extends Base {
    constructor(id) {
      super();
      this.id = id.toLowerCase();
      new Base();
    }
  }
  assert.throws(() => new Derived(), TypeError);
  new Derived('outer');
  await init();
  assert.equal(ids(), ['inner', 'outer']);
});

test("a late instance's error reaches init(), and leaves the others running", async () => {
  const { Note, init, end, events } = perInstance({ phases: ['init', 'end'] }, ({ instance }) => {
    if (instance.id === 'bad') throw new Error('no');
  });
  @Package()
  class Db {
    constructor(readonly id) {}
    @Note() open() {}
  }
  new Db('good');
  await init();
  new Db('bad');
  await rejectsCode(init(), 'INIT_FAILED', 'Note on open');
  await end();
  assert.equal(
    events.map(({ phase, instance }) => phase + instance.id),
    ['initgood', 'initbad', 'endgood'],
  );
});

test('replace changes the method of that instance alone', () => {
  const { Note } = perInstance({ phases: ['declare'] }, ({ referent, instance, replace }) =>
    replace(referent.bind(instance)),
  );
  @Package()
  class Button {
    constructor(readonly id) {}
    @Note() click() {
      return this.id;
    }
  }
  const [{ click }, other] = [new Button(1), new Button(2)];
  assert.equal([click(), other.click(), Object.keys(other)], [1, 2, ['id']]);
  assert.is(Button.prototype.click.call({ id: 3 }), 3);
});

test('text lists and attachMembers make hooks too', async () => {
  class Home {}
  const { Note, ids, init } = perInstance({ package: Home });
  @Package()
  class Listed extends Home {
    id = 'listed';
    @attrs('Note') start() {}
  }
  class Plain {
    id = 'plain';
    start() {}
  }
  const Hooked = Package()(attachMembers(Plain, { start: Note() }));
  new Listed();
  new Hooked();
  await init();
  assert.equal(ids(), ['listed', 'plain']);
});

test('a class that names itself where no hook can see it gets a warning', async () => {
  const { Note, check } = perInstance();
  class Plain {
    static create() {
      return new Plain();
    }
    start() {}
  }
  const [warning] = await warningsOf(() => Package()(attachMembers(Plain, { start: Note() })));
  assert.match(warning, /Note on start .*`new this`/);
  await check();
});

test('the ready-made hooks call the override, once, on the instance as its user has it', async () => {
  const log = [];
  @Package()
  class Base {
    @OnCheck() verify() {
      log.push('base verify');
    }
    @OnInit() open() {
      log.push('base open');
    }
    @OnEnd() report() {
      log.push('report');
    }
  }
  @Watch(({ path }) => log.push(`${path} changed`))
  @Package()
  class Db extends Base {
    override verify() {
      log.push('verify');
    }
    @OnInit() override async open() {
      this.isOpen = true;
      return () => log.push('close');
    }
  }
  const db = new Db();
  await init();
  await dispose(db);
  assert.equal(log, ['verify', 'isOpen changed', 'close', 'report']);
  await Promise.all([dispose(Db), dispose(Base)]);
});

test('a hook on a wrapped class with private members runs against the real object', async () => {
  @Package()
  @ReadOnly()
  class Vault {
    #isOpen = false;
    @OnInit() open() {
      this.#isOpen = true;
    }
    get isOpen() {
      return this.#isOpen;
    }
  }
  const vault = new Vault();
  await init();
  assert.ok(vault.isOpen);
  await dispose(Vault);
});

test('an attribute on a plain field runs for each instance', () => {
  const changes = [];
  @Package()
  class Cart {
    @Watch(({ path }, { instance }) => changes.push([instance.id, ...path])) items = [];
    constructor(readonly id) {}
  }
  new Cart('a').items[0] = 1;
  new Cart('b').items[0] = 1;
  assert.equal(changes, [
    ['a', '0'],
    ['b', '0'],
  ]);
});

test('a disposed instance is collected, and a disposed class hooks no more', async () => {
  const phases = [];
  const { Note, events, init } = perInstance({ phases: ['check', 'init', 'end'] }, ({ phase }) =>
    phases.push(phase),
  );
  @Package()
  class Connection {
    @Note() open() {}
  }
  const [gone, kept] = [new WeakRef(new Connection()), new WeakRef(new Connection())];
  await init();
  await dispose(gone.deref());
  events.length = 0;
  assert.equal([await survivors([gone]), await survivors([kept])], [0, 1]);
  await packageOf(Connection).dispose();
  new Connection();
  await init();
  assert.equal(phases.slice(4), ['end', 'end']);
  events.length = 0;
  assert.is(await survivors([kept]), 0);
});

test.run();
