// Only standard decorators have a hook in `new`. Under legacy ones, every wrap of an accessor is
// made at the first access, lazy or not.

import { dispose, reset, start, wrap } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { throwsCode } from '../support/expect.js';
import { lazyModel, logging } from '../support/wraps.js';

test.before(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

test('reads reach the get trap only after a write or a look-up', () => {
  const Doubled = wrap({ name: 'Doubled', lazy: true }, () => ({ get: (box) => box.value * 2 }));
  class Model {
    @Doubled() accessor count = 1;
    @Doubled() accessor other = 1;
  }
  const [written, lookedUp] = [new Model(), new Model()];
  assert.equal([written.count, lookedUp.count], [1, 1]);
  written.count = 2;
  assert.ok(Doubled.has(lookedUp, 'count'));
  assert.equal([written.count, lookedUp.count, lookedUp.other], [4, 2, 1]);
});

test('it is made at once for an object, a static, in a scope, or with an eager wrap', async () => {
  const { Logged, events } = logging({ lazy: true });
  const { Logged: Eager } = logging();
  class Model {
    @Logged() static accessor total = 0;
    @Logged() accessor list = [];
    @Logged() @Eager() accessor above = 0;
    @Eager() @Logged() accessor below = 0;
    @Logged() @Logged() accessor both = 0;
  }
  const wrapped = () => [...new Set(events.splice(0).map(({ symbol }) => symbol))];
  new Model();
  assert.equal(wrapped(), ['total', 'list', 'above', 'below']);
  const scope = await start(() => new Model());
  assert.equal(wrapped(), ['list', 'above', 'below', 'both']);
  await scope.end();
});

test('a scope that makes the first write does not own the slot', async () => {
  const { Model, Logged } = lazyModel();
  const model = new Model();
  const scope = await start(() => [Reflect.set(model, 'count', 1)]);
  await scope.end();
  assert.ok(Logged.has(model, 'count'));
});

test('a dispose before the first write is heeded, and the wrap stays as ever', async () => {
  for (const targetOf of [(model) => model, (model) => model.constructor]) {
    const { Model, Logged, log } = lazyModel();
    const model = new Model();
    await dispose(targetOf(model));
    model.count = 1;
    assert.equal([Logged.has(model, 'count'), log], [false, ['set value']]);
    assert.ok(Logged.has(new Model(), 'count'));
  }
});

test('an answer that was cached for the class does not hide an instance', () => {
  const { Model, Logged } = lazyModel();
  assert.not.ok(Logged.has(Object.create(Model.prototype), 'count'));
  assert.equal(Logged.get(new Model(), 'count'), ['data']);
});

test('a factory that fails stops each write until it succeeds', () => {
  let isBroken = true;
  const Flaky = wrap({ name: 'Flaky', lazy: true }, () => {
    if (isBroken) throw new Error('not yet');
    return { set: (box, key, value) => Reflect.set(box, key, value + 10) };
  });
  class Model {
    @Flaky() accessor count = 0;
  }
  const model = new Model();
  const write = () => Object.assign(model, { count: 1 });
  throwsCode(write, 'HANDLER_FAILED', 'not yet');
  throwsCode(write, 'HANDLER_FAILED', 'not yet');
  assert.is(model.count, 0);
  isBroken = false;
  assert.is(write().count, 11);
});

test('a factory may read and write its slot, and look it up', () => {
  const seen = [];
  const Nosy = wrap({ name: 'Nosy', lazy: true }, ({ instance, referent }) => {
    seen.push(instance.count, Nosy.has(instance, 'count'));
    referent.value = 7;
    return {};
  });
  class Model {
    @Nosy() accessor count = 1;
  }
  const model = new Model();
  Nosy.has(model, 'count');
  assert.equal([...seen, model.count], [1, true, 7]);
});

test('new still throws for a refusal, a repeat and a decorator that bypasses the wrap', () => {
  // With a second handler, the first two are not found while the class is defined.
  const withSecondHandler = (options) =>
    logging({ lazy: true, ...options }).Logged.handle({ types: ['CLASS'] }, () => {});
  const Picky = withSecondHandler({ refuse: () => 'Not here.' });
  const Once = withSecondHandler({ repeatable: false });
  const { Logged } = logging({ lazy: true });
  const bypass = () => ({ get: () => 0, set() {} });
  class Refused {
    @Picky() accessor count = 0;
  }
  class Repeated {
    @Once() @Once() accessor count = 0;
  }
  class Bypassed {
    @bypass @Logged() accessor count = 0;
  }
  throwsCode(() => new Refused(), 'WRONG_PLACE', 'Not here.');
  throwsCode(() => new Repeated(), 'REPEATED');
  throwsCode(() => new Bypassed(), 'WRONG_PLACE', 'keeps the value itself');
});

test('an object that a decorator below gives for a primitive is wrapped', () => {
  const { Logged, log } = logging({ lazy: true });
  const inList = () => ({ init: (value) => [value] });
  const listed = ({ get }) => ({
    get() {
      return [get.call(this)];
    },
  });
  class Model {
    @Logged() @inList accessor first = 0;
    @Logged() @listed accessor second = 0;
  }
  const model = new Model();
  model.first[0] = 1;
  model.second[0] = 1;
  assert.equal(log, ['set 0', 'set 0']);
});

test('a private accessor is lazy too', () => {
  const { Logged, log, events } = logging({ lazy: true });
  class Model {
    @Logged() accessor #count = 0;
    add() {
      return ++this.#count;
    }
  }
  const model = new Model();
  assert.is(events.length, 0);
  assert.equal([model.add(), log], [1, ['set value']]);
});

test.run();
