import type { Key } from '../../core/types/model.js';

type FullHandler = Required<Omit<ProxyHandler<object>, 'apply' | 'construct'>>;

interface FastHandler {
  inner: FullHandler;
}

let rareTraps: object | undefined;

function forwardingTraps(): object {
  const forwarders = Object.getOwnPropertyNames(Reflect).map((trap) => [
    trap,
    function (this: FastHandler, ...args: unknown[]): unknown {
      return Reflect.get(this.inner, trap).apply(this.inner, args);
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
 * The handler to pass to `new Proxy`, which forwards to `inner`. The engine looks up the trap at
 * every operation, and finds an own property of a small object much faster than a method of a large
 * one.
 */
export function fastHandlerFor(inner: FullHandler): ProxyHandler<object> {
  rareTraps ??= forwardingTraps();
  const handler = Object.create(rareTraps);
  handler.get = get;
  handler.set = set;
  handler.inner = inner;
  return handler;
}
