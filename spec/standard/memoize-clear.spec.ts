import { Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

test('a private method is cleared by its name, or with its instance', () => {
  let calls = 0;
  class Counter {
    @Memoize() #next() {
      return ++calls;
    }
    read() {
      return this.#next();
    }
  }
  const counter = new Counter();
  const seen = [counter.read(), counter.read()];
  Memoize.clear(counter, '#next');
  seen.push(counter.read());
  Memoize.clear(counter);
  assert.equal([...seen, counter.read()], [1, 1, 2, 3]);
});

test.run();
