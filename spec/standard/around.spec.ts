import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { tracer } from '../support/arounds.js';

test('around goes on private methods and fields, and a namesake in a subclass is no override', () => {
  const { Traced: Guard, calls: guarded } = tracer({ enforced: true });
  const { Traced, calls } = tracer();
  class Base {
    @Traced() #field = () => 1;
    @Guard() #method() {
      return 2;
    }
    @Guard() static #make() {
      return 3;
    }
    all() {
      return [this.#field(), this.#method(), Base.#make()];
    }
  }
  class Child extends Base {
    #method() {}
  }
  assert.equal(new Child().all(), [1, 2, 3]);
  assert.equal([calls, guarded], [['#field'], ['#method', '#make']]);
  assert.equal(Guard.declarations(Child).length, 2);
});

test.run();
