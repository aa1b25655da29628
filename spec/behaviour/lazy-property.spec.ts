// Runs each random program twice, with and without `lazy`, and compares all that it can observe.

import {
  ATTR,
  AttributeError,
  attributesOf,
  createDispatcher,
  dispose,
  Package,
  reset,
  start,
  tied,
  unwrap,
  wrap,
} from 'attribute-handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const KEYS = ['single', 'stacked', 'mixed', 'list', 'overridden', 'extra'];
const REFUSAL = Object.assign(new Error('A trap refuses this value.'), { code: 'REFUSED' });

function defineAttributes(lazy, dispatcher, log) {
  function logging(name, options) {
    return wrap({ name, ...options }, ({ symbol, data, instance, state, type }) => {
      state.writes ??= 0;
      return {
        set(target, key, value, receiver) {
          log.push([name, symbol, data, type, instance?.id, state.writes++, key]);
          if (value === 'refused') throw REFUSAL;
          return Reflect.set(target, key, value, receiver);
        },
      };
    });
  }
  return {
    // `Deep` has the shared dispatcher, which scopes use, and `Own` the one that is reset.
    Deep: logging('Deep', { lazy, deep: true }),
    Own: logging('Own', { lazy, dispatcher, inherited: false, repeatable: false }),
    Eager: logging('Eager'),
    Guard: ATTR({ name: 'Guard', types: ['CODE'], phases: [], enforced: true }),
    Hook: ATTR(
      { name: 'Hook', phases: ['init', 'end'], perInstance: true, dispatcher },
      (event) => {
        log.push([event.phase, event.instance.id]);
      },
    ),
  };
}

function defineClasses({ Deep, Own, Eager, Guard, Hook }) {
  let lastId = 0;
  class Base {
    id = ++lastId;
    @Deep('single') accessor single = 0;
    @Deep('top') @Own() @Deep('bottom') accessor stacked = 'text';
    @Eager() @Deep('mixed') accessor mixed = null;
    @Deep('list') accessor list = [];
    @Deep('parent') accessor overridden = 1;
    @Guard() guarded() {}
  }
  class Child extends Base {
    @Own('child') @Deep('child') accessor overridden = 2;
    @Own('extra') accessor extra;
  }
  class EagerChild extends Child {
    @Eager() @Deep('eager child') accessor overridden = 3;
  }
  @Package()
  class Hooked extends Base {
    @Deep('hooked') accessor extra = 0;
    @Hook() open() {}
  }
  @Eager()
  class Wrapped {
    id = ++lastId;
    @Deep('wrapped') accessor single = 0;
  }
  class WrappedChild extends Wrapped {
    @Deep('on a proxy') accessor extra = 0;
  }
  class Unguarded extends Base {
    guarded() {}
  }
  return [Base, Child, EagerChild, Hooked, Wrapped, WrappedChild, Unguarded];
}

function describe({ name, symbol, data, type, instance, referent }) {
  return [name, symbol, data, type, instance?.id, !!tied(referent), JSON.stringify(referent)];
}

const VALUES = [() => 1, () => 'two', () => undefined, () => 'refused', () => [], () => ({})];

/** Each gets the world, and what the step has picked from it. */
const OPERATIONS = {
  create: ({ instances }, { Class }) => instances.push(new Class()),
  async createInScope({ instances, scopes }, { Class }) {
    scopes.push(await start(() => [instances.push(new Class())]));
  },
  read: (_world, { instance, key }) => JSON.stringify(instance[key]),
  write: (_world, { instance, key, value }) => Reflect.set(instance, key, value),
  writeInside: (_world, { instance, key }) => Reflect.set(Object(instance[key]), 0, 'inside'),
  async writeInScope({ scopes }, { instance, key, value }) {
    scopes.push(await start(() => [Reflect.set(instance, key, value)]));
  },
  writeBox(_world, { instance, key, value }) {
    const [declaration] = attributesOf(instance, key);
    if (declaration) declaration.referent.value = value;
  },
  get: (_world, { attribute, instance, key }) => attribute.get(instance, key),
  has: (_world, { attribute, instance, key }) => attribute.has(unwrap(instance), key),
  getOfClass: (_world, { attribute, Class, key }) => attribute.get(Class.prototype, key),
  attributesOf: (_world, { instance, key }) => attributesOf(instance, key).map(describe),
  attributesOfContent: (_world, { instance, key }) =>
    attributesOf(Object(instance[key])).map(describe),
  attributesOfBox: (_world, { instance, key }) =>
    attributesOf(instance, key).flatMap(({ referent }) => attributesOf(referent).map(describe)),
  declarations: (_world, { attribute, instance }) => attribute.declarations(instance).length,
  dispose: (_world, { instance }) => dispose(instance),
  disposeClass: (_world, { Class }) => dispose(Class),
  endScope: ({ scopes }) => scopes.pop()?.end(),
  init: ({ dispatcher }) => dispatcher.init(),
  reset: ({ dispatcher }) => dispatcher.reset(),
  forget: ({ dispatcher }) => dispatcher.reset({ forget: true }),
};

function pick(list, number) {
  return list[number % list.length];
}

async function outcomeOf(action) {
  try {
    return await action();
  } catch (error) {
    if (error instanceof AttributeError || error === REFUSAL) return error.code;
    throw error;
  }
}

async function run(lazy, steps) {
  const log = [];
  const dispatcher = createDispatcher();
  const attributes = defineAttributes(lazy, dispatcher, log);
  const classes = defineClasses(attributes);
  const instances = classes.slice(0, -1).map((Class) => new Class());
  const world = { dispatcher, instances, scopes: [] };
  for (const { operation, target, key, other } of steps) {
    const picked = {
      instance: pick(instances, target),
      Class: pick(classes, target),
      key: pick(KEYS, key),
      value: pick(VALUES, other)(),
      attribute: pick([attributes.Deep, attributes.Own], other),
    };
    log.push([operation, await outcomeOf(() => OPERATIONS[operation](world, picked))]);
  }
  for (const instance of instances) {
    for (const key of KEYS) {
      log.push(await outcomeOf(() => OPERATIONS.attributesOf(world, { instance, key })));
    }
  }
  for (const scope of world.scopes) await scope.end();
  await dispatcher.end();
  return log;
}

const step = fc.record({
  operation: fc.constantFrom(...Object.keys(OPERATIONS)),
  target: fc.nat(13),
  key: fc.nat(KEYS.length - 1),
  other: fc.nat(VALUES.length - 1),
});

test.before(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

test('a random program observes the same with and without lazy', async () => {
  const program = fc.array(step, { maxLength: 40, size: 'max' });
  const property = fc.asyncProperty(program, async (steps) => {
    assert.equal(await run(true, steps), await run(false, steps));
  });
  await fc.assert(property, { seed: 1, numRuns: 150, includeErrorInReport: true });
});

test.run();
