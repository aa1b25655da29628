// Random edits to a small model, for the property tests of `Watch`, `Validate` and `batch`.
import { unwrap } from 'attribute-handlers';
import fc from 'fast-check';

export const isObject = (value) => typeof value === 'object' && value !== null;

/** Its methods run against the real object, because of the private field. */
class Counter {
  #calls = 0;
  count = 0;
  log = [{ a: 0 }];
  get level() {
    return this.count;
  }
  set level(count) {
    this.count = count;
  }
  bump() {
    this.count = ++this.#calls;
    this.log.push({ a: this.#calls });
    if (isObject(this.log[0])) delete this.log[0].a;
  }
}

export function model() {
  const shared = { a: 1, b: 2, c: 3 };
  return {
    a: shared,
    list: [{ a: 1 }, shared, 3, [4, 5]],
    map: new Map(Object.entries({ a: { a: 1 }, b: 2, c: shared })),
    set: new Set([{ a: 1 }, 2, 3]),
    date: new Date(1234),
    bytes: new Uint8Array([1, 2, 3]),
    counter: new Counter(),
  };
}

const MAKERS = [() => ({ b: 1, a: { a: 2 } }), () => [1, { a: 2 }], () => 2, () => 7, () => 'bad'];
const rankOf = (value) => (typeof value === 'number' ? -value : 0);

/** By the kind of object that they work on. Each gets the object, a key and a value. */
const EDITS = {
  Object: [
    (object, key, value) => Reflect.set(object, key, value),
    (object, key) => delete object[key],
    (object, key, value) =>
      Object.defineProperty(object, key, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      }),
  ],
  Array: [
    (list, _key, value) => list.push(value),
    (list, _key, value) => list.unshift(value, 1),
    (list, _key, value) => list.splice(1, 2, value),
    (list, _key, value) => list.fill(value, 1, 2),
    (list, _key, value) => Reflect.set(list, 0, value),
    (list) => list.splice(0, 1),
    (list) => list.pop(),
    (list) => list.shift(),
    (list) => list.reverse(),
    (list) => list.copyWithin(0, 1),
    (list) => list.sort((a, b) => rankOf(a) - rankOf(b)),
    (list) => Reflect.set(list, 'length', Math.min(1, list.length)),
  ],
  Map: [
    (map, key, value) => map.set(key, value),
    (map, key) => map.delete(key),
    (map) => map.clear(),
  ],
  Set: [
    (set, _key, value) => set.add(value),
    (set) => set.delete([...set][0]),
    (set) => set.delete(2),
    (set) => set.clear(),
  ],
  Date: [(date) => date.setTime(date.getTime() + 1)],
  Uint8Array: [(bytes) => bytes.reverse(), (bytes) => bytes[1]++],
  Counter: [(counter) => counter.bump(), (counter) => counter.level++],
};

const edit = fc.record({
  assigns: fc.nat(11).map((n) => n === 0),
  object: fc.nat(),
  edit: fc.nat(),
  key: fc.constantFrom('a', 'b', 'c', 'd'),
  value: fc.oneof(fc.record({ maker: fc.nat(MAKERS.length - 1) }), fc.record({ held: fc.nat() })),
});
export const edits = (maxLength) => fc.array(edit, { maxLength, size: 'max' });

/** An object's entries in their order. `real` is the unwrapped `object`. */
function entriesOf(object, real) {
  if (real instanceof Date) return [['time', real.getTime()]];
  if (real instanceof Map || real instanceof Set) return [...object.entries()];
  return Reflect.ownKeys(real).map((key) => [key, object[key]]);
}

/** Every object that can be reached from `value`, as it is handed out. */
export function objectsIn(value, realOf = unwrap) {
  const found = new Map([[realOf(value), value]]);
  for (const [real, object] of found) {
    for (const [, part] of entriesOf(object, real)) {
      if (isObject(part) && !found.has(realOf(part))) found.set(realOf(part), part);
    }
  }
  return [...found.values()];
}

/** The keys and values of these real objects in one list, to be compared by identity. */
export function stateOf(reals) {
  return reals.flatMap((real) => [real, ...entriesOf(real, real).flat()]);
}

export function hasBad(value, realOf = unwrap) {
  const reals = objectsIn(value, realOf).map((object) => realOf(object));
  return stateOf(reals).includes('bad');
}

/** Makes one edit to the box, or to one of the objects that the program holds. */
export function perform({ assigns, object, edit, key, value: source }, box, held) {
  const value = 'maker' in source ? MAKERS[source.maker]() : held[source.held % held.length];
  if (assigns) {
    box.value = { ...box.value, [key]: value };
    return;
  }
  const target = held[object % held.length];
  const choices = EDITS[target.constructor.name];
  choices[edit % choices.length](target, key, value);
}
