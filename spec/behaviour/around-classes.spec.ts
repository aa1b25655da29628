import { isDeepStrictEqual } from 'node:util';
import { ATTR, around, attach, createDispatcher, Package, unwrap, wrap } from 'attribute-handlers';
import { Locked, Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { tracer } from '../support/arounds.js';
import { sleep, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

test('it stands around each instance method, and the class stays the same object', () => {
  const { Traced, calls } = tracer();
  class Users {
    field = () => {};
    static make() {}
    get size() {
      return 0;
    }
    list() {
      return this.#hidden();
    }
    #hidden() {
      return 'listed';
    }
    *[Symbol.iterator]() {}
  }
  assert.is(Traced()(Users), Users);
  const users = new Users();
  Users.make();
  users.field();
  assert.equal([users.size, `${users}`, users.list(), ...users], [0, '[object Object]', 'listed']);
  assert.equal(calls, ['list', 'Symbol(Symbol.iterator)']);
  assert.equal([users.constructor, Object.keys(Users.prototype)], [Users, []]);
});

test('it is outermost, and several uses add up', () => {
  const { Traced, calls } = tracer();
  @Traced('top')
  @Traced('class')
  class Users {
    @Memoize() @Traced('method') list() {}
  }
  const users = new Users();
  users.list();
  users.list();
  assert.equal(calls, ['top list', 'class list', 'method list', 'top list', 'class list']);
});

test("it calls inherited methods as super does, and leaves parents and a subclass's methods alone", () => {
  const { Traced, calls } = tracer();
  class Base {
    find(_id) {
      return 'first';
    }
  }
  @Traced()
  class Users extends Base {}
  class Admins extends Users {
    purge() {}
  }
  assert.equal([Users.prototype.find.name, Users.prototype.find.length], ['find', 1]);
  new Base().find();
  new Admins().purge();
  assert.equal(calls, []);
  Base.prototype.find = function () {
    return this.constructor.name;
  };
  assert.equal([new Admins().find(), calls], ['Admins', ['find']]);
});

const ORDERS = {
  above: (use) => [use, Package()],
  below: (use) => [Package(), use],
};

for (const [order, arrange] of Object.entries(ORDERS)) {
  test(`${order} @Package(), it includes hooks, and instances of the class as written`, async () => {
    const { Traced, calls } = tracer();
    const { Note, init } = recorder({ perInstance: true }, ({ referent, instance }) =>
      referent.call(instance),
    );
    const [top, bottom] = arrange(Traced());
    class Base {
      close() {}
    }
    @top
    @bottom
    class Db extends Base {
      @Note() open() {}
    }
    new Db().close();
    await init();
    unwrap(Db).prototype.open();
    unwrap(Db).prototype.close();
    assert.is.not(unwrap(Db), Db);
    assert.equal(calls, ['close', 'open', 'open', 'close']);
  });
}

test('above a wrap, or an attribute that makes a subclass, each call passes it once', () => {
  const Extended = ATTR({ name: 'Extended', phases: ['declare'] }, ({ referent, replace }) =>
    replace(
      class extends referent {
        added() {}
      },
    ),
  );
  const Proxied = wrap({ name: 'Proxied' }, () => ({}));
  const { Traced, calls } = tracer();
  @Traced()
  @Proxied()
  @Extended()
  class Users {
    list() {}
  }
  new Users().list();
  new Users().added();
  assert.equal(calls, ['list', 'added']);
});

test('a referent that is read after declare passes it', async () => {
  const { Traced, calls } = tracer();
  const { Note: Route, events, check } = recorder();
  class Base {
    @Route() inherited() {}
  }
  @Traced()
  class Users extends Base {
    @Route() own() {}
  }
  await check();
  const users = new Users();
  const routes = [events[1], ...Route.declarations(Users), ...Route.declarations(users)];
  for (const { referent } of routes) referent.call(users);
  assert.equal(calls, ['own', 'inherited', 'own', 'inherited', 'own']);
});

test('look-ups by function find the declarations behind it', () => {
  const Route = tag('Route');
  class Base {
    @Route('/base') inherited() {}
  }
  const { Traced } = tracer();
  @Traced()
  class Users extends Base {
    @Route('/own') own() {}
  }
  const { own, inherited } = new Users();
  assert.equal([Route.get(own), Route.get(inherited)], [['/own'], ['/base']]);
});

test('an async handler is refused at once if a method is not async, and the class is as it was', async () => {
  const Awaited = around({ name: 'Awaited' }, async ({ proceed }) => proceed());
  class Base {
    async inherited() {}
  }
  class Users extends Base {
    async list() {}
    isOwner() {}
  }
  const before = Object.getOwnPropertyDescriptors(Users.prototype);
  const uses = [tracer().Traced(), Awaited()];
  throwsCode(() => attach(Users, uses), 'WRONG_PLACE', 'isOwner()', 'Make that async');
  assert.ok(isDeepStrictEqual(Object.getOwnPropertyDescriptors(Users.prototype), before));
  assert.not(Awaited.has(Users));

  @Awaited()
  class Mended {
    @Memoize() async isOwner() {
      return false;
    }
  }
  assert.is(await new Mended().isOwner(), false);
});

test('another handler may give a promise only where the method is async or has just given one', async () => {
  const Later = around({ name: 'Later' }, ({ proceed }) => Promise.resolve(proceed()).then(String));
  @Later()
  class Users {
    async count() {
      return 1;
    }
    @Locked() locked() {
      return 2;
    }
    promised() {
      return Promise.resolve(3);
    }
    isOwner() {
      return false;
    }
  }
  const users = new Users();
  assert.equal(await Promise.all([users.count(), users.locked(), users.promised()]), [
    '1',
    '2',
    '3',
  ]);
  throwsCode(() => users.isOwner(), 'WRONG_PLACE', 'isOwner()');
});

test('a call that was refused for its promise is not made afterwards', async () => {
  const Delayed = around({ name: 'Delayed' }, ({ proceed }) => Promise.resolve().then(proceed));
  let removed = false;
  @Delayed()
  class Users {
    remove() {
      removed = true;
    }
  }
  throwsCode(() => new Users().remove(), 'WRONG_PLACE', 'remove()');
  await sleep();
  assert.not(removed);
});

test('a method that another decorator has made a getter is refused, and not skipped', () => {
  const { Traced } = tracer({ dispatcher: createDispatcher() });
  const Route = tag('Route');
  @Package()
  class Users {
    @Route() list() {}
  }
  const { list } = Users.prototype;
  Object.defineProperty(Users.prototype, 'list', { get: () => list });
  throwsCode(() => Traced()(Users), 'WRONG_PLACE', 'list() a getter');
});

test.run();
