// Random programs run on plain data and on guarded data, which must not tell them apart.
import { isDeepStrictEqual } from 'node:util';
import { attach, scalar, unwrap } from 'attribute-handlers';
import { ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';

const MAKERS = [
  () => ({ a: { a: 1 }, b: [2, { a: 3 }] }),
  () => [{ a: 1 }, { a: 2 }, 3],
  () =>
    new Map([
      ['a', { a: 1 }],
      ['b', 2],
    ]),
  () => new Set([{ a: 1 }, 2]),
  () => new Date(1234),
  () => 1,
  () => 2,
  () => 'bad',
];

const isObject = (value) => typeof value === 'object' && value !== null;
const call = (method) => (object, _key, value) => object[method](value);

/** By the kind of object that they work on. Each gets the object, a key and a value. */
const OPERATIONS = {
  Object: [
    (object, key) => object[key],
    (object, key, value) => Reflect.set(object, key, value),
    (object, key) => delete object[key],
    (object) => ({ ...object }),
  ],
  Array: [
    ...['push', 'unshift', 'pop', 'shift', 'reverse', 'indexOf', 'lastIndexOf', 'includes'].map(
      call,
    ),
    (list) => list[0],
    (list) => list.at(-1),
    (list, _key, value) => list.splice(1, 1, value),
    (list, _key, value) => list.filter((each) => each !== value),
    (list, _key, value) => [...list, value],
    (list) => Reflect.set(list, 'length', Math.min(1, list.length)),
  ],
  Map: [
    (map, key) => map.get(key),
    (map, key, value) => map.set(key, value),
    (map, key) => map.delete(key),
    (map) => new Map(map),
    call('clear'),
  ],
  Set: [
    ...['add', 'has', 'delete', 'clear'].map(call),
    (set) => [...set][0],
    (set) => new Set(set),
  ],
  Date: [(date) => date.setTime(date.getTime() + 1), (date) => new Date(date), (date) => +date],
};

const step = fc.record({
  action: fc.constantFrom('read', 'write', 'operate', 'operate', 'operate', 'operate'),
  slot: fc.nat(1),
  object: fc.nat(),
  operation: fc.nat(),
  key: fc.constantFrom('a', 'b'),
  value: fc.oneof(fc.record({ maker: fc.nat(MAKERS.length - 1) }), fc.record({ held: fc.nat() })),
});
const script = fc.array(step, { maxLength: 40, size: 'max' });

/** Two slots, and the objects that have been read out of them. */
class Program {
  constructor(usesFor = () => []) {
    this.slots = [0, 1].map((n) => attach(scalar(MAKERS[n]()), usesFor(n)));
    this.held = this.slots.map(({ value }) => value);
  }

  perform({ action, slot, object, operation, key, value: source }) {
    const value =
      'maker' in source ? MAKERS[source.maker]() : this.held[source.held % this.held.length];
    if (action === 'write') this.slots[slot].value = value;
    const target = this.held[object % this.held.length];
    const operations = OPERATIONS[target.constructor.name];
    return action === 'operate'
      ? operations[operation % operations.length](target, key, value)
      : this.slots[slot].value;
  }

  get state() {
    return copyOf(this.slots.map((slot) => unwrap(slot).value));
  }
}

/** A plain copy, in which what was shared is still shared. */
function copyOf(given, copies = new Map()) {
  const value = unwrap(given);
  if (!isObject(value)) return value;
  if (value instanceof Date)
    return copies.get(value) ?? copies.set(value, new Date(value)).get(value);
  if (copies.has(value)) return copies.get(value);
  const copy = new value.constructor();
  copies.set(value, copy);
  const of = (part) => copyOf(part, copies);
  if (value instanceof Map) for (const [key, part] of value) copy.set(key, of(part));
  else if (value instanceof Set) for (const part of value) copy.add(of(part));
  else for (const [key, part] of Object.entries(value)) copy[key] = of(part);
  return copy;
}

/** Runs a script on both. A container that a step makes is stored in a slot, as programs do. */
function compare(steps, guarded, plain, afterStep = () => {}) {
  for (const each of steps) {
    const [ours, theirs] = [guarded.perform(each), plain.perform(each)];
    if (!isObject(theirs)) assert.is(ours, theirs);
    else if (unwrap(ours) === ours) {
      guarded.slots[each.slot].value = ours;
      plain.slots[each.slot].value = theirs;
    } else {
      assert.is(guarded.held.indexOf(ours), plain.held.indexOf(theirs), '=== agrees');
      guarded.held.push(ours);
      plain.held.push(theirs);
    }
    assert.ok(isDeepStrictEqual(guarded.state, plain.state), 'the states agree');
    afterStep();
  }
}

const run = (property) =>
  fc.assert(fc.property(script, property), { seed: 11, numRuns: 700, includeErrorInReport: true });

/** Applies reported changes to a copy of one slot. */
class Replica {
  copies = new Map();

  start(slot) {
    this.value = copyOf(slot.value, this.copies);
  }

  /** What comes in may have changed while it was away, so all of it is copied anew, into the known copies. */
  refreshed(value, seen = new Set()) {
    const real = unwrap(value);
    if (!isObject(real)) return real;
    if (!this.copies.has(real)) this.copies.set(real, new real.constructor());
    if (!seen.has(real)) this.fill(this.copies.get(real), real, seen.add(real));
    return this.copies.get(real);
  }

  fill(copy, real, seen) {
    const of = (part) => this.refreshed(part, seen);
    if (copy instanceof Date) return copy.setTime(real.getTime());
    copy.clear?.();
    if (copy instanceof Map) for (const [key, part] of real) copy.set(key, of(part));
    else if (copy instanceof Set) for (const part of real) copy.add(of(part));
    else {
      if (Array.isArray(copy)) copy.length = 0;
      for (const key of Object.keys(copy)) delete copy[key];
      for (const [key, part] of Object.entries(real)) copy[key] = of(part);
    }
  }

  apply(change) {
    const { path, value } = change;
    const isMutator = !!Object.getOwnPropertyDescriptor(change, 'previous').get;
    let holder = this.value;
    for (const key of isMutator ? path : path.slice(0, -1)) {
      if (!(holder instanceof Set)) holder = holder instanceof Map ? holder.get(key) : holder[key];
    }
    if (!isMutator && !path.length) this.value = this.refreshed(value);
    // A Set's elements have no key, so a change inside one is told as a change in the Set.
    else if (holder instanceof Set) this.refreshed(this.realOf(holder));
    else if (isMutator) assert.is(holder, this.refreshed(value));
    else if (value === undefined) delete holder[path.at(-1)];
    else holder[path.at(-1)] = this.refreshed(value);
  }

  realOf(copy) {
    return [...this.copies].find(([, each]) => each === copy)[0];
  }
}

test('under Watch, results and === agree, and the reported changes lead to the same state', () => {
  run((steps) => {
    const replicas = [new Replica(), new Replica()];
    const guarded = new Program((n) => Watch((change) => replicas[n].apply(change)));
    for (const [n, replica] of replicas.entries()) replica.start(guarded.slots[n]);
    compare(steps, guarded, new Program(), () => {
      for (const [n, { value }] of replicas.entries())
        assert.ok(isDeepStrictEqual(value, guarded.state[n]), 'the replica agrees');
    });
  });
});

function hasBad(given, seen = new Set()) {
  const value = unwrap(given);
  if (!isObject(value) || seen.has(value)) return value === 'bad';
  seen.add(value);
  return [...(value.values?.() ?? Object.values(value))].some((part) => hasBad(part, seen));
}

/** Runs a script whose steps may be refused with this code. */
function attack(steps, program, code, afterStep) {
  for (const each of steps) {
    const before = program.state;
    try {
      const result = program.perform(each);
      if (isObject(result) && unwrap(result) !== result) program.held.push(result);
      else if (isObject(result)) program.slots[each.slot].value = result;
    } catch (error) {
      assert.is(error.code, code, error.stack);
      if (each.action !== 'operate') assert.ok(isDeepStrictEqual(program.state, before));
    }
    afterStep();
  }
}

test('under Validate, no program reaches a forbidden state, through either slot', () => {
  const schemas = [z.any().refine((value) => !hasBad(value)), z.any()];
  run((steps) => {
    const program = new Program((n) => Validate(schemas[n]));
    attack(steps, program, 'INVALID_VALUE', () => assert.not(hasBad(program.state[0])));
  });
});

test('under ReadOnly, no program changes anything, through a watched alias either', () => {
  run((steps) => {
    const program = new Program((n) => (n ? Watch(() => {}) : ReadOnly()));
    attack(steps, program, 'READ_ONLY', () =>
      assert.ok(isDeepStrictEqual(program.state[0], MAKERS[0]())),
    );
  });
});

test.run();
