// The statics of a class that a hook or an attribute has replaced.
import { EventEmitter } from 'node:events';
import { inherits } from 'node:util';
import { attachMembers, Package } from 'attribute-handlers';
import { Deprecated } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isLegacy } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const { Note } = recorder({ perInstance: true, phases: ['init'] });

// biome-ignore-start lint/complexity/noThisInStatic: `this` is what a replacement changes
test('an inherited static toString gets the class as this', () => {
  const seen = [];
  class Model {
    id = 0;
    static toString() {
      seen.push(this);
      return 'model';
    }
  }
  @Package()
  class User extends Model {
    @Note() open() {}
  }
  @Package()
  class Admin extends User {
    constructor() {
      super();
      this.kind = new.target;
    }
  }
  assert.is(`${User} ${Admin}`, 'model model');
  assert.ok(seen[0] === User && seen[1] === Admin);
});

test('the built-in toString gives the source as written, also below a replaced parent', () => {
  @Package()
  class Parent {
    @Note() ofParent() {}
  }
  @Package()
  class Child extends Parent {
    @Note() ofChild() {}
  }
  assert.match(String(Parent), 'ofParent()');
  assert.match(String(Child), 'ofChild()');
});

test('a private static leaves the other static methods their attributes and their kind', () => {
  const Tag = tag();
  class Written {
    static #count = 0;
    static next() {
      return ++this.#count;
    }
    static async create() {
      return new this();
    }
    static parse() {}
    open() {}
  }
  const { parse } = Written;
  Tag()(Written, 'create', Object.getOwnPropertyDescriptor(Written, 'create'));
  const Pool = Package()(attachMembers(Written, { open: Note() }));
  assert.equal([Pool.next(), Pool.parse === parse, Tag.has(Pool.create)], [1, true, true]);
  assert.is(Pool.create.constructor.name, 'AsyncFunction');
});

test('beside a private static, this is the last replacement of the class', () => {
  class Written {
    static #count = 0;
    static next() {
      this.#count++;
      return [this.self()];
    }
    static self() {
      return this;
    }
    open() {}
  }
  const Pool = Deprecated()(Package()(attachMembers(Written, { open: Note() })));
  assert.ok(Pool.self() === Pool && Pool.next()[0] === Pool);
});
// biome-ignore-end lint/complexity/noThisInStatic: as above

test('the class that a decorator has kept has the static that a later one assigns', () => {
  const kept = [];
  const keepMember = (target) => void (isLegacy && kept.push(target.constructor));
  const keep = (owner) => void kept.push(owner);
  const table = (owner) => void Object.assign(owner, { table: 'users' });
  @table
  @Package()
  @keep
  class User {
    @keepMember @Note() open() {}
  }
  assert.is(User.table, 'users');
  assert.equal(
    kept.map((each) => each.table),
    isLegacy ? ['users', 'users'] : ['users'],
  );
});

test('after a plain call, the class as written and its replacement see what the other gets', () => {
  const replacers = [Deprecated(), (owner) => Package()(attachMembers(owner, { open: Note() }))];
  for (const replace of replacers) {
    class Written {
      open() {}
    }
    const User = replace(Written);
    Object.defineProperty(User, 'table', { value: 'users' });
    Written.schema = 'public';
    assert.equal([Written.table, User.schema], ['users', 'public']);
  }
});

test("an error's stack begins where the program made it", () => {
  @Package()
  class Refusal extends RangeError {
    @Note() report() {}
  }
  const [, firstFrame] = new Refusal().stack.split('\n');
  assert.match(firstFrame, 'replaced-statics.spec.ts');
});

test('a class that is given another parent calls that constructor and those methods', () => {
  class Disk {
    kind = 'disk';
    read() {
      return 'from disk';
    }
  }
  class Memory {
    kind = 'memory';
    read() {
      return 'from memory';
    }
  }
  @Package()
  class Store extends Disk {
    size = 1;
    @Note() read() {
      return super.read();
    }
  }
  Object.setPrototypeOf(Store, Memory);
  Object.setPrototypeOf(Store.prototype, Memory.prototype);
  const store = new Store();
  assert.equal([store.kind, store.size, store.read()], ['memory', 1, 'from memory']);
  assert.equal(
    [Store, Memory, Disk].map((each) => store instanceof each),
    [true, true, false],
  );
});

test('after util.inherits, an instance is one of both classes', () => {
  @Package()
  class Feed {
    @Note() open() {}
  }
  inherits(Feed, EventEmitter);
  const feed = new Feed();
  assert.ok(feed instanceof Feed && feed instanceof EventEmitter);
});

test('a mixin may put a prototype between a class and its parent', () => {
  @Package()
  class Feed {
    @Note() open() {}
  }
  const mixin = Object.create(Object.getPrototypeOf(Feed.prototype), { size: { value: 1 } });
  Object.setPrototypeOf(Feed.prototype, mixin);
  const feed = new Feed();
  assert.ok(feed instanceof Feed && feed.size === 1);
});

test.run();
