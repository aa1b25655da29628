import { inspect } from 'node:util';
import { attributesOf, unwrap, wrap } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { survivors, throwsCode } from '../support/expect.js';
import { lazyModel } from '../support/wraps.js';

test('lazy has to be true or false', () => {
  for (const lazy of ['yes', 1, null]) {
    throwsCode(
      () => wrap({ name: 'Bad', lazy }, () => ({})),
      'BAD_OPTION',
      'lazy',
      'true or false',
    );
  }
});

test('the first write calls the factory, once, and reaches the trap', () => {
  const { Model, log, events } = lazyModel();
  const model = new Model();
  assert.is(events.length, 0);
  model.count = 1;
  model.count = 2;
  assert.equal([model.count, log, events.length], [2, ['set value', 'set value'], 1]);
  assert.is(events[0].instance, model);
  assert.equal([events[0].phase, events[0].data], ['declare', ['data']]);
});

test('the box can be spread, printed, compared and put behind a proxy', () => {
  const [lazy, eager] = [true, false].map((isLazy) => {
    const { Model } = lazyModel({ deep: true, lazy: isLazy });
    const model = new Model();
    model.count = 1;
    const box = attributesOf(model, 'count')[0].referent;
    new Proxy(box, {}).value = 2;
    const reads = [new Proxy(box, {}), Object.create(box), unwrap(box)].map(({ value }) => value);
    return [reads, { ...box }, inspect(box), Reflect.ownKeys(box), Object.getPrototypeOf(box)];
  });
  assert.equal(lazy, eager);
  assert.equal(lazy.slice(0, 2), [[2, 2, 2], { value: 2 }]);
});

test('an instance shows nothing of it, and may be frozen', () => {
  const { Model, log } = lazyModel();
  const model = Object.freeze(new Model());
  assert.equal(Reflect.ownKeys(model), []);
  model.count = 1;
  assert.equal([model.count, log], [1, ['set value']]);
});

test('instances are collected, written or not', async () => {
  const { Model, events } = lazyModel();
  const references = [new Model(), Object.assign(new Model(), { count: 1 })].map(
    (model) => new WeakRef(model),
  );
  events.length = 0;
  assert.is(await survivors(references), 0);
});

test('an instance from before a hot reload is still wrapped at its first write', () => {
  const runtime = globalThis[Symbol.for('attribute-handlers.plugin.1')];
  const [lazy, eager] = [true, false].map((isLazy) => {
    runtime.startModule('hot.ts');
    const { Model, log } = lazyModel({ lazy: isLazy });
    runtime.nameClass('hot.ts', 0, 'Model', Model);
    const leave = runtime.enterModule('hot.ts');
    const model = new Model();
    leave();
    runtime.dropModule('hot.ts');
    model.count = 1;
    return { count: model.count, log, found: attributesOf(model, 'count').length };
  });
  assert.equal(lazy, eager);
  assert.equal([lazy.count, lazy.log], [1, ['set value']]);
});

test.run();
