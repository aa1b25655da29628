import type { Key } from '../../types/model.js';

type Inner = Required<Omit<ProxyHandler<object>, 'apply' | 'construct'>>;

let rareTraps: object | undefined;

function forwardingTraps(): object {
  const forwarders = Object.getOwnPropertyNames(Reflect).map((trap) => [
    trap,
    function (this: { inner: Inner }, ...args: unknown[]): unknown {
      return Reflect.get(this.inner, trap).apply(this.inner, args);
    },
  ]);
  return Object.fromEntries(forwarders);
}

/**
 * The handler that the engine is given. It looks a trap up anew at every operation, and finds
 * an own property of a small object much sooner than a method of a large one.
 */
export function fastHandlerFor(inner: Inner): ProxyHandler<object> {
  rareTraps ??= forwardingTraps();
  const handler = Object.create(rareTraps);
  handler.get = (shadow: object, key: Key, receiver: unknown): unknown =>
    inner.get(shadow, key, receiver);
  handler.set = (shadow: object, key: Key, value: unknown, receiver: unknown): boolean =>
    inner.set(shadow, key, value, receiver);
  handler.inner = inner;
  return handler;
}
