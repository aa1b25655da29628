// The fix that a message names has to work.
import {
  ATTR,
  attach,
  attachMembers,
  attrs,
  createDispatcher,
  definePackage,
  dispose,
  Package,
  params,
  scalar,
  wrap,
} from 'attribute-handlers';
import { Env, Locked, Memoize, ReadOnly, Validate } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, throwsCode } from '../support/expect.js';

const PLACES = {
  'a method': (use) => {
    class _Owner {
      @use go() {}
    }
  },
  'a field with a function': (use) => {
    @Package()
    class Owner {
      @use go = () => 1;
    }
    assert.is(new Owner().go(), 1);
  },
  'a static field with a function': (use) => {
    class Owner {
      @use static go = () => 1;
    }
    assert.is(Owner.go(), 1);
  },
  'a static field with an array': (use) => {
    class _Owner {
      @use static all = [];
    }
  },
  'a class': (use) => new (use(class {}))(),
  'an array': (use) => use([]),
  'an object': (use) => use({}),
  'a box': (use) => use(scalar(1)),
};

const DEFINERS = {
  ATTR: (types, note) => ATTR({ name: 'Mine', types, phases: ['declare'] }, note),
  wrap: (types, note) => wrap({ name: 'Mine', types }, () => note() ?? {}),
};

for (const [definer, define] of Object.entries(DEFINERS)) {
  for (const [place, put] of Object.entries(PLACES)) {
    test(`the types that are advised for ${definer} on ${place} work`, () => {
      let calls = 0;
      const note = () => void calls++;
      const first = place === 'a method' ? ['CLASS'] : ['CODE'];
      const { message } = throwsCode(() => put(define(first, note)()), 'WRONG_PLACE');
      const advised = /types: \['(.*?)'\]/.exec(message)[1].split("', '");
      put(define(advised, note)());
      assert.is(calls, 1);
    });
  }
}

test('a ready-made wrap on a field with a function advises the plain call', async () => {
  for (const [name, Attribute] of Object.entries({ Memoize, Locked })) {
    const advice = `write go = ${name}()(() => ...)`;
    throwsCode(() => PLACES['a field with a function'](Attribute()), 'WRONG_PLACE', advice);
  }
  throwsCode(
    () => PLACES['a field with a function'](Locked('money')),
    'WRONG_PLACE',
    'Locked(...)(',
  );
  let calls = 0;
  class Owner {
    go = Memoize()(() => ++calls);
    alone = Locked()(async () => 'done');
  }
  const owner = new Owner();
  assert.equal([owner.go(), owner.go(), await owner.alone()], [1, 1, 'done']);
});

test('on a parameter, PARAM is advised only to an attribute that can take it', () => {
  const onParameter = (use) => params(use)(() => {});
  const note = () => {};
  throwsCode(() => onParameter(DEFINERS.ATTR(['CODE'], note)()), 'WRONG_PLACE', "'PARAM'");
  onParameter(DEFINERS.ATTR(['CODE', 'PARAM'], note)());
  const { message } = throwsCode(() => onParameter(Memoize()), 'WRONG_PLACE', 'on the method');
  assert.not.match(message, 'PARAM');
});

test('`accessor` works wherever a message advises it', () => {
  const Mine = DEFINERS.wrap(['VAR'], () => {});
  for (const use of [ReadOnly(), Validate(z.number()), Mine()]) {
    const onField = () => {
      class _Owner {
        @use static count = 1;
      }
    };
    assert.throws(onField, /`accessor`/);
    class Owner {
      @use static accessor count = 1;
    }
    assert.is(Owner.count, 1);
  }
});

test('`{ fields }` works where attachMembers advises it', () => {
  const Mine = ATTR({ name: 'Mine', phases: [] });
  class Owner {
    count = 1;
  }
  throwsCode(() => attachMembers(Owner, { count: Mine() }), 'BAD_TARGET', '{ fields }');
  attachMembers(Owner, { count: Mine() }, { fields: ['count'] });
  assert.ok(Mine.has(Owner, 'count'));
});

test('@Package() works where a per-instance attribute advises it', async () => {
  const seen = [];
  for (const hasPackage of [false, true]) {
    const dispatcher = createDispatcher();
    const Each = ATTR({ name: 'Each', perInstance: true, dispatcher }, ({ instance }) => {
      seen.push(instance.constructor.name);
    });
    const decorator = hasPackage ? Package() : () => {};
    @decorator
    class Owner {
      @Each() open() {}
    }
    new Owner();
    if (hasPackage) await dispatcher.check();
    else await rejectsCode(dispatcher.check(), 'CHECK_FAILED', 'Add @Package()');
  }
  assert.equal(seen, ['Owner']);
});

test('a static field works where Env advises it', async () => {
  const use = () => Env('ADVICE_UNSET', z.string().default('none'));
  const onInstance = () => {
    class _Owner {
      @use() name;
    }
  };
  throwsCode(onInstance, 'WRONG_PLACE', 'a static field');
  class Owner {
    @use() static label;
  }
  assert.is(Owner.label, 'none');
  await dispose(Owner);
});

test('a tuple, a box and parentheses work where they are advised', () => {
  const define = (data) => ATTR({ name: 'Mine', phases: [], data });
  throwsCode(() => define(z.string())('a'), 'BAD_ARGUMENTS', 'z.tuple([...])');
  const Mine = define(z.tuple([z.string()]));
  throwsCode(() => attach(1, Mine('a')), 'BAD_TARGET', 'scalar()');
  throwsCode(() => attach(scalar(1), Mine), 'MISSING_PARENTHESES', 'Mine()');
  assert.equal(Mine.get(attach(scalar(1), Mine('a'))), ['a']);
});

test('both ways to install a name work where a text list advises them', () => {
  const pkg = definePackage('Advised');
  const inPackage = (text) => attach([], attrs(text), { package: pkg });
  throwsCode(() => inPackage('Used'), 'UNKNOWN_ATTRIBUTE', 'the package option', 'pkg.use()');
  const Used = ATTR({ name: 'Used', phases: [] });
  const Owned = ATTR({ name: 'Owned', phases: [], package: pkg });
  pkg.use(Used);
  const value = inPackage('Used Owned');
  assert.ok(Used.has(value) && Owned.has(value));
});

test.run();
