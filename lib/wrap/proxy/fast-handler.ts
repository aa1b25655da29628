import type { Key } from '../../types/model.js';

type Inner = Required<Omit<ProxyHandler<object>, 'apply' | 'construct'>>;

interface Handler {
  inner: Inner;
}

let rareTraps: object | undefined;

function forwardingTraps(): object {
  const forwarders = Object.getOwnPropertyNames(Reflect).map((trap) => [
    trap,
    function (this: Handler, ...args: unknown[]): unknown {
      return Reflect.get(this.inner, trap).apply(this.inner, args);
    },
  ]);
  return Object.fromEntries(forwarders);
}

function get(this: Handler, shadow: object, key: Key, receiver: unknown): unknown {
  return this.inner.get(shadow, key, receiver);
}

function set(this: Handler, shadow: object, key: Key, value: unknown, receiver: unknown): boolean {
  return this.inner.set(shadow, key, value, receiver);
}

/**
 * The handler that the engine is given. It looks a trap up anew at every operation, and finds
 * an own property of a small object much sooner than a method of a large one.
 */
export function fastHandlerFor(inner: Inner): ProxyHandler<object> {
  rareTraps ??= forwardingTraps();
  const handler = Object.create(rareTraps);
  handler.get = get;
  handler.set = set;
  handler.inner = inner;
  return handler;
}
