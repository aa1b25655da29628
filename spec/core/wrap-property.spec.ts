import { inspect } from 'node:util';
import { Validate, Watch } from 'attribute-handlers/handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { PASS_THROUGHS } from '../support/wraps.js';

class Point {
  x = 1;
  push(by) {
    this.x += Number(by) || 0;
    return this;
  }
}

class Secret {
  #kept = [];
  push(value) {
    return this.#kept.push(value);
  }
  get size() {
    return this.#kept.length;
  }
}

const MAKERS = [
  () => ({ a: [1, { b: 2 }], b: new Map([['a', { a: 1 }]]) }),
  () => [{ a: 1 }, [2, 1], new Set([1, 'a'])],
  () => Object.freeze({ a: Object.freeze([{ a: 1 }]), b: { a: 2 } }),
  () => new Map([[0, [1]]]),
  () => new Set([2]),
  () => new Date(0),
  () => new Uint8Array([2, 1, 3]),
  () => new Point(),
  () => new Secret(),
  () => 1,
  () => 'a',
];

const METHODS = `push pop shift unshift splice reverse fill slice concat indexOf includes at
  get set add has delete clear keys values entries setTime getTime subarray`.split(/\s+/);

const OPERATIONS = {
  get: (object, { key }) => object[key],
  set: (object, { key }, value) => Reflect.set(object, key, key === 'length' ? 1 : value),
  move: (object, { key }) => Reflect.set(object, 'b', object[key]),
  delete: (object, { key }) => Reflect.deleteProperty(object, key),
  has: (object, { key }) => key in object,
  define: (object, { key, flag }, value) =>
    key !== 'length' &&
    Reflect.defineProperty(object, key, { value, configurable: flag, enumerable: true }),
  describe: (object, { key }) => Object.getOwnPropertyDescriptor(object, key),
  keys: (object) => Reflect.ownKeys(object),
  spread: (object) => [{ ...object }, Symbol.iterator in object && [...object]],
  json: (object) => JSON.stringify(object),
  // V8 seals a typed array in a way that it does not allow through any proxy.
  lock: (object, { flag }) =>
    object instanceof Uint8Array || (flag ? Object.freeze(object) : Object.seal(object)) === object,
  locked: (object) => [
    Object.isFrozen(object),
    Object.isSealed(object),
    Object.isExtensible(object),
  ],
  call(object, { method, key, flag }, value) {
    const result = flag ? object[method](value) : object[method](key, value);
    return typeof result?.next === 'function' ? [...result] : result;
  },
};

const key = fc.constantFrom('a', 'b', 0, 1, 2, 'length', 'size');
const step = fc.record({
  path: fc.array(key, { maxLength: 2 }),
  operation: fc.constantFrom(...Object.keys(OPERATIONS), 'call', 'call', 'call', 'set'),
  key,
  method: fc.constantFrom(...METHODS),
  flag: fc.boolean(),
  maker: fc.nat(MAKERS.length - 1),
});

/** A plain description that is read through the value's own interface, so through any proxy. */
function describe(value, depth = 0) {
  if (typeof value !== 'object' || !value) return String(value);
  if (depth > 4) return 'deep';
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : [];
  const parts = [...entries, ...Object.entries(value)];
  const inner = parts.map((part) => Array.from(part, (each) => describe(each, depth + 1)));
  return [
    value.constructor.name,
    value instanceof Date ? `${value.getTime()}` : describe(value.size, depth + 1),
    inner,
  ];
}

function perform(root, step) {
  let object = root;
  for (const name of step.path) {
    if (typeof object[name] === 'object') object = object[name];
  }
  // A wrapped Date is a real one, with methods of its own. Its properties have a spec of their own.
  if (object instanceof Date && !['call', 'json'].includes(step.operation)) return 'skipped';
  try {
    return describe(OPERATIONS[step.operation](object, step, MAKERS[step.maker]()));
  } catch (error) {
    return error.constructor.name;
  }
}

const WRAPS = {
  ...PASS_THROUGHS,
  watched: (value) => Watch(() => {})(value),
  validated: (value) => Validate(z.any())(value),
};

for (const [how, pass] of Object.entries(WRAPS)) {
  test(`${how}: random operations find no difference between a value and its wrap`, () => {
    // A call that a locked array refuses half way is undone by Validate, and not by the plain array.
    const isFair = ({ operation }) =>
      how !== 'validated' || !['lock', 'define'].includes(operation);
    const steps = fc.array(step.filter(isFair), { maxLength: 20, size: 'max' });
    const property = fc.property(fc.nat(MAKERS.length - 3), steps, (maker, script) => {
      const [plain, real] = [MAKERS[maker](), MAKERS[maker]()];
      const wrapped = pass(real);
      for (const each of script) assert.equal(perform(wrapped, each), perform(plain, each));
      assert.equal(describe(real), describe(plain), inspect(real));
    });
    fc.assert(property, {
      seed: 3,
      numRuns: 600,
      includeErrorInReport: true,
    });
  });
}

test.run();
