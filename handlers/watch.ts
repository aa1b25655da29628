import { type AttributeEvent, type Traps, unwrap, wrap } from 'attribute-handlers';
import { z } from 'zod';
import { contentsOf } from './changes/contents.js';
import { isForHeir, peek } from './changes/properties.js';
import { functionArgument } from './schemas/arguments.js';

/** What a `Watch` listener is told. */
export interface Change {
  /** The keys from the watched value down to what changed. */
  path: unknown[];
  value: unknown;
  previous: unknown;
}

type Listener = (change: Change, event: AttributeEvent) => unknown;

/** A path as a chain, so that a read need not copy an array. */
interface Step {
  key: unknown;
  before: Step | undefined;
}

function keysOf(step: Step | undefined): unknown[] {
  const keys = [];
  for (let each = step; each; each = each.before) keys.push(each.key);
  return keys.reverse();
}

function isSameList(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((item, position) => Object.is(item, b[position]));
}

function watchTraps(event: AttributeEvent, listener: Listener): Traps<object> {
  const root = unwrap(event.referent);
  const steps = new WeakMap<object, Step | undefined>();

  /** Makes a change to one property, and reports it if it was one. */
  function observe(target: object, key: PropertyKey, change: () => boolean): boolean {
    const real = unwrap(target);
    const existed = key in real;
    const previous = peek(real, key);
    if (!change()) return false;
    const value = peek(real, key);
    if (existed === key in real && Object.is(unwrap(value), unwrap(previous))) return true;
    // A slot is the watched value itself, so its path is empty.
    const path = event.type === 'SCALAR' ? [] : [...keysOf(steps.get(target)), key];
    listener({ path, value, previous }, event);
    return true;
  }

  return {
    nested(value, parent, key) {
      const before = steps.get(parent);
      const known = steps.get(value);
      if (known && known.key === key && known.before === before) return;
      if (unwrap(value) === root || value === parent) return;
      steps.set(value, key === undefined ? before : { key, before });
    },
    set(target, key, value, receiver) {
      if (isForHeir(target, receiver)) return Reflect.set(target, key, value, receiver);
      return observe(target, key, () => Reflect.set(target, key, value));
    },
    defineProperty: (target, key, descriptor) =>
      observe(target, key, () => Reflect.defineProperty(target, key, descriptor)),
    deleteProperty: (target, key) =>
      observe(target, key, () => Reflect.deleteProperty(target, key)),
    mutate(target, _key, _args, proceed) {
      // An array's methods write through the proxy, and are reported write by write.
      if (Array.isArray(target)) return proceed();
      const value = unwrap(target);
      const contents = contentsOf(value);
      const previous = contents?.copy(value);
      const result = proceed();
      const isUnchanged =
        contents && previous && isSameList(contents.items(value), contents.items(previous));
      if (!isUnchanged) listener({ path: keysOf(steps.get(target)), value, previous }, event);
      return result;
    },
  };
}

/**
 * Calls the listener after each change to the value, or to anything inside it.
 *
 * @example
 * const settings = Watch(({ path, value }) => console.log(path, value))({ db: { port: 1 } });
 * settings.db.port = 2; // [ 'db', 'port' ] 2
 */
export const Watch = wrap(
  {
    name: 'Watch',
    types: ['VAR', 'CLASS'],
    deep: true,
    data: z.tuple([functionArgument<Listener>()]),
  },
  (event) => watchTraps(event, event.data[0]),
);
