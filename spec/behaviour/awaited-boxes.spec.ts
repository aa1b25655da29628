import { attach, attributesOf, autotie, scalar, tied, wrap } from 'attribute-handlers';
import { Deprecated } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** A wrap whose `get` trap notes each key. */
function noting(options = {}) {
  const keys = [];
  const Noted = wrap({ name: 'Noted', ...options }, () => ({
    get(target, key, receiver) {
      keys.push(key);
      return Reflect.get(target, key, receiver);
    },
  }));
  return { Noted, keys };
}

test('a counter that is returned from an async function skips no value', async () => {
  class Counter {
    #next = 1;
    get() {
      return this.#next++;
    }
  }
  const { Count } = autotie({ Count: Counter });
  const box = await (async () => attach(scalar(0), Count()))();
  assert.equal([box.value, box.value, box.other], [1, 2, 3]);
  assert.instance(tied(box), Counter);
});

for (const options of [{}, { deep: true }, { self: 'real' }]) {
  test(`the traps of a box see every key but then: ${JSON.stringify(options)}`, async () => {
    const { Noted, keys } = noting(options);
    const box = attach(scalar(1), [Noted(), Noted()]);
    assert.is(await box, box);
    assert.is(await Promise.resolve(box), box);
    assert.equal(keys, []);
    assert.equal([box.other, box.value], [undefined, 1]);
    assert.equal([...new Set(keys)], ['other', 'value']);
  });

  test(`the traps of an object see then: ${JSON.stringify(options)}`, async () => {
    const { Noted, keys } = noting(options);
    await Noted()({});
    await attach(scalar({}), Noted()).value;
    assert.equal(keys, ['then', 'value', 'then']);
  });
}

test("an accessor's box is treated alike", async () => {
  const { Noted, keys } = noting();
  class Tally {
    @Noted() accessor count = 0;
  }
  const tally = new Tally();
  tally.count = 1;
  await attributesOf(tally, 'count')[0].referent;
  assert.equal(keys, []);
});

test('the other traps of a box still run, with their own this', () => {
  class Traps {
    #log = [];
    get() {
      return this.#log;
    }
    has(_target, key) {
      return this.#log.push(`has ${key}`) > 0;
    }
  }
  const box = attach(scalar(1), autotie({ Tied: Traps }).Tied());
  box.value = 2;
  assert.ok('anything' in box);
  assert.equal([box.value, Object.keys(box)], [['has anything'], ['value']]);
});

test('awaiting a deprecated box is no use of it', async () => {
  const warnings = [];
  const { warn } = console;
  console.warn = (text) => warnings.push(text);
  try {
    const box = await attach(scalar(1), Deprecated());
    assert.is(warnings.length, 0);
    assert.equal([box.value, warnings.length], [1, 1]);
  } finally {
    console.warn = warn;
  }
});

test.run();
