import type { Key } from '../../core/types/model.js';

type FullHandler = Required<Omit<ProxyHandler<object>, 'apply' | 'construct'>>;

/** A handler that passes each operation on to `inner`. */
export interface Forwarder<Inner> {
  inner: Inner;
}

type FastHandler = Forwarder<FullHandler>;

let rareTraps: object | undefined;

function forwardingTraps(): object {
  const forwarders = Object.getOwnPropertyNames(Reflect).map((trap) => [
    trap,
    function (this: Forwarder<object>, ...args: unknown[]): unknown {
      const operation = Reflect.get(this.inner, trap) ?? Reflect.get(Reflect, trap);
      return operation.apply(this.inner, args);
    },
  ]);
  return Object.fromEntries(forwarders);
}

function get(this: FastHandler, shadow: object, key: Key, receiver: unknown): unknown {
  return this.inner.get(shadow, key, receiver);
}

function set(
  this: FastHandler,
  shadow: object,
  key: Key,
  value: unknown,
  receiver: unknown,
): boolean {
  return this.inner.set(shadow, key, value, receiver);
}

/**
 * A handler with its own `get` and `set`, which forwards the other traps to `inner`. The engine looks
 * up the trap at every operation, and finds an own property of a small object much faster than a
 * method of a large one.
 */
export function createForwarder(
  inner: ProxyHandler<object>,
  getTrap: FullHandler['get'],
  setTrap: FullHandler['set'],
): ProxyHandler<object> {
  rareTraps ??= forwardingTraps();
  const handler = Object.create(rareTraps);
  handler.get = getTrap;
  handler.set = setTrap;
  handler.inner = inner;
  return handler;
}

/** The handler to pass to `new Proxy` in the place of `inner`. */
export function fastHandlerFor(inner: FullHandler): ProxyHandler<object> {
  return createForwarder(inner, get, set);
}
