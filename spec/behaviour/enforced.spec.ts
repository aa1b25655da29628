import {
  ATTR,
  around,
  attach,
  attachMembers,
  attributesOf,
  createDispatcher,
  Package,
  params,
  wrap,
} from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { onClass, tracer } from '../support/arounds.js';
import { rejectsCode, sleep, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const DEFINERS = {
  ATTR: (options) => ATTR({ ...options, phases: [] }),
  wrap: (options) => wrap(options, () => ({})),
  around: (options) => around(options, ({ proceed }) => proceed()),
};

function setUp(define = DEFINERS.around) {
  const dispatcher = createDispatcher();
  const Guard = define({ name: 'Guard', enforced: true, dispatcher });
  const Route = tag('Route');
  @Package()
  class Users {
    @Guard() @Route() remove() {}
    list() {}
  }
  @Guard()
  class Admin {
    @Route() purge() {}
  }
  return { ...dispatcher, dispatcher, Guard, Route, Users, Admin };
}

for (const [name, define] of Object.entries(DEFINERS)) {
  test(`${name}: check and each look-up refuse an override without the guard`, async () => {
    const { Guard, Route, Users, check } = setUp(define);
    @Package()
    class Child extends Users {
      remove() {}
    }
    const words = ['Child.remove', 'Put Guard on that method'];
    const { line } = await rejectsCode(check(), 'CHECK_FAILED', ...words);
    assert.is(line, Guard.declarations(Users)[0].line);
    for (const lookUp of [
      () => Guard.has(Child, 'remove'),
      () => Route.get(new Child(), 'remove'),
      () => Route.declarations(Child),
      () => attributesOf(Child, 'remove'),
    ]) {
      throwsCode(lookUp, 'UNGUARDED', ...words);
    }
    assert.ok(Guard.has(Users, 'remove'));
  });

  test(`${name}: a subclass of a guarded class needs it for each method`, async () => {
    const { Guard, Route, Admin, check } = setUp(define);
    const Controller = tag('Controller');
    @Controller()
    class Child extends Admin {
      @Guard() purge() {}
      added() {}
    }
    await rejectsCode(check(), 'CHECK_FAILED', 'Child.added', 'Put Guard on that class');
    throwsCode(() => Route.declarations(Child), 'UNGUARDED', 'Child.added');
  });

  test(`${name}: the guard on the member or on its class will do`, async () => {
    const { Guard, Route, Users, Admin, check } = setUp(define);
    @Package()
    class OnMethod extends Users {
      @Guard() remove() {}
      list() {}
    }
    @Guard()
    @Package()
    class OnClass extends Users {
      remove() {}
    }
    @Package()
    class OfClass extends Admin {
      field = () => {};
      static make() {}
      get size() {
        return 0;
      }
      @Guard() added() {}
      #hidden() {}
    }
    await check();
    for (const owner of [OnMethod, OnClass, OfClass])
      assert.is(Route.declarations(owner).length, 1);
  });

  test(`${name}: it refuses fields and parameters`, () => {
    const { Guard } = setUp(define);
    const places = [
      () => {
        class _Owner {
          @Guard() go = () => {};
        }
      },
      () => {
        class _Owner {
          @Guard() static go = () => {};
        }
      },
      () => {
        class _Owner {
          @Guard() accessor go = () => {};
        }
      },
      () => params(Guard())(() => {}),
    ];
    for (const place of places) throwsCode(place, 'WRONG_PLACE', 'method');
  });
}

test('a subclass with no attribute passes check, and fails where it is met', async () => {
  const { Route, Users, check } = setUp();
  class Child extends Users {
    remove() {}
  }
  await check();
  throwsCode(() => Route.declarations(new Child()), 'UNGUARDED', 'Child.remove');
});

test('a hook or a field attribute meets it as an instance is made', () => {
  const { Guard, dispatcher } = setUp();
  const { Note } = recorder({ perInstance: true, types: ['CODE', 'SCALAR'], dispatcher });
  @Package()
  class Hooked {
    @Note() open() {}
    @Guard() remove() {}
  }
  @Package()
  class WithField {
    @Note() count = 1;
    @Guard() remove() {}
  }
  for (const Parent of [Hooked, WithField]) {
    class Child extends Parent {
      remove() {}
    }
    new Parent();
    throwsCode(() => new Child(), 'UNGUARDED', 'Child.remove');
  }
});

test("a look-up without a target meets it through the subclass's own declaration", () => {
  const { Route, Users } = setUp();
  @Package()
  class _Child extends Users {
    @Route() remove() {}
  }
  throwsCode(() => Route.declarations(), 'UNGUARDED', 'Child.remove');
});

test('it holds further down, and a guard on the last class covers a mixin', () => {
  const { Guard, Route, Users } = setUp();
  class Middle extends Users {}
  class Leaf extends Middle {
    remove() {}
  }
  class Heir extends Leaf {}
  throwsCode(() => Route.declarations(Heir), 'UNGUARDED', 'Leaf.remove');
  @Guard()
  class Covered extends Leaf {}
  class Overridden extends Leaf {
    @Guard() remove() {}
  }
  for (const owner of [Middle, Covered, Overridden]) assert.is(Route.declarations(owner).length, 1);
});

test('a static method or a getter needs the guard on itself, since a class does not cover it', () => {
  const { Guard } = setUp();
  class Base {
    @Guard() static make() {}
    @Guard() get secret() {
      return 1;
    }
  }
  @Guard()
  class Static extends Base {
    static make() {}
  }
  @Guard()
  class Getter extends Base {
    get secret() {
      return 2;
    }
  }
  class Mended extends Base {
    @Guard() static make() {}
    @Guard() get secret() {
      return 3;
    }
  }
  throwsCode(() => Guard.has(Static), 'UNGUARDED', 'Static.make');
  throwsCode(() => Guard.has(Getter), 'UNGUARDED', 'Getter.secret', 'on that getter');
  assert.ok(Guard.has(Mended, 'secret'));
});

test('a method that another decorator has made a getter needs the guard too', () => {
  const { Route, Admin } = setUp();
  class Child extends Admin {}
  Object.defineProperty(Child.prototype, 'purge', { get: () => () => {} });
  throwsCode(() => Route.declarations(Child), 'UNGUARDED', 'Child.purge');
});

test('another attribute on the subclass is no override, and no guard', async () => {
  const { Route, Users, Admin, check } = setUp();
  const { Traced } = tracer();
  @Traced()
  class TracedUsers extends Users {}
  @Traced()
  class TracedAdmin extends Admin {}
  await check();
  for (const owner of [TracedUsers, TracedAdmin]) assert.is(Route.declarations(owner).length, 1);
  const Namesake = setUp().Guard;
  class Child extends Users {
    @Namesake() remove() {}
  }
  throwsCode(() => Route.declarations(Child), 'UNGUARDED');
});

test('a class decorator below the repeated guard may look the class up', async () => {
  const { Guard, Route, Admin, check } = setUp();
  const found = [];
  const scan = (owner) => found.push(Route.declarations(owner).length);
  const Ours = ATTR({ name: 'Ours', phases: ['declare'] }, ({ referent }) => scan(referent));
  const stored = Guard();
  @stored
  @Ours()
  class _First extends Admin {
    added() {}
  }
  @stored
  @Ours()
  class _Second extends Admin {
    added() {}
  }
  @Guard()
  @onClass(scan)
  @Package()
  class _Third extends Admin {
    added() {}
  }
  await check();
  assert.equal(found, [1, 1, 1]);
});

test('such a look-up does not hide a guard that never comes', () => {
  const { Guard, Users } = setUp();
  const Ours = ATTR({ name: 'Ours', phases: ['declare'] }, ({ referent }) => {
    Guard.has(referent, 'remove');
  });
  @Ours()
  class Child extends Users {
    remove() {}
  }
  throwsCode(() => Guard.has(Child, 'remove'), 'UNGUARDED');
});

test('a guard that is kept in a variable, and never applied, hides nothing', async () => {
  const Guard = DEFINERS.around({ name: 'Guard', enforced: true });
  Guard('made before');
  class Base {
    @Guard() remove() {}
  }
  class Child extends Base {
    remove() {}
  }
  throwsCode(() => Guard.has(Child, 'remove'), 'UNGUARDED');
  Guard('made after');
  await sleep();
  throwsCode(() => Guard.has(Child, 'remove'), 'UNGUARDED');
});

test('if such a guard lets a look-up pass, check still refuses the class', async () => {
  const { Guard, Route, Users, check } = setUp();
  Guard('kept in a variable');
  class Child extends Users {
    remove() {}
  }
  Route.declarations(Child);
  await rejectsCode(check(), 'CHECK_FAILED', 'Child.remove');
});

test('as plain calls, it is refused and mended in the same way', async () => {
  const { Guard, check } = setUp();
  class Base {
    remove() {}
  }
  class Child extends Base {
    remove() {}
  }
  attachMembers(Base, { remove: Guard() });
  Package()(Child);
  await rejectsCode(check(), 'CHECK_FAILED', 'Child.remove');
  attachMembers(Child, { remove: Guard() });
  await check();
  assert.ok(Guard.has(Child, 'remove'));
});

test('a subclass that is loaded late is refused by the next check, once', async () => {
  const { Users, Route, dispatcher, init, check } = setUp();
  const Scans = ATTR({ name: 'Scans', dispatcher }, ({ referent }) => Route.declarations(referent));
  await init();
  @Scans()
  @Package()
  class _Late extends Users {
    remove() {}
  }
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED');
  assert.equal(
    errors.map(({ code }) => code),
    ['UNGUARDED'],
  );
});

test('without the option, an override is left alone', () => {
  const { Traced } = tracer();
  class Base {
    @Traced() remove() {}
  }
  class Child extends Base {
    remove() {}
  }
  assert.ok(Traced.has(Child, 'remove'));
});

test('Memoize is refused above a guard, wherever it is put there, and works below one', () => {
  const { Guard } = setUp();
  const Traced = DEFINERS.around({ name: 'Traced' });
  const ways = [
    () => {
      class Reports {
        @Memoize() @Guard() salaries() {}
      }
      return Reports;
    },
    () => {
      class Reports {
        @Memoize() @Traced() @Guard() static get salaries() {
          return [];
        }
      }
      return Reports;
    },
    () => {
      class Reports {
        @Guard() salaries() {}
      }
      attachMembers(Reports, { salaries: Memoize() });
    },
    () => Memoize()(Guard()(function salaries() {})),
    () => attach(function salaries() {}, [Guard(), Memoize()]),
  ];
  for (const way of ways) {
    throwsCode(way, 'WRONG_PLACE', 'Memoize on salaries', 'It would skip Guard. Put it below');
  }
  let calls = 0;
  class Reports {
    @Guard() @Memoize() salaries() {
      return ++calls;
    }
  }
  const reports = new Reports();
  assert.equal([reports.salaries(), reports.salaries()], [1, 1]);
});

test.run();
