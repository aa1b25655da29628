import { Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isLegacy } from '../support/expect.js';

test("a shared object's listeners hear oldest first, whichever slot was written first", () => {
  const heard = [];
  const listener = (_change, { instance }) => heard.push(instance.name);
  class Holder {
    @Watch(listener) accessor content = null;
    constructor(name) {
      this.name = name;
      // Under legacy decorators a slot is as old as its first access.
      if (isLegacy) this.content;
    }
  }
  const shared = { total: 0 };
  const first = new Holder('first');
  const plain = Watch(() => heard.push('plain'))(shared);
  const last = new Holder('last');
  last.content = shared;
  first.content = shared;
  heard.length = 0;
  plain.total = 1;
  assert.equal(heard, ['first', 'plain', 'last']);
});

test('the first write is reported with the initial value, and with the instance', () => {
  const heard = [];
  class Counter {
    @Watch((change, { instance }) => heard.push([change, instance])) accessor count = 1;
  }
  const counter = new Counter();
  counter.count = 1;
  counter.count = 2;
  assert.equal(heard.length, 1);
  assert.equal(heard[0][0], { path: [], value: 2, previous: 1 });
  assert.is(heard[0][1], counter);
});

test.run();
