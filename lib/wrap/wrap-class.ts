import type { Subject } from '../registry/records.js';
import { state } from '../registry/state.js';
import { isClass, sourceOf, unwrap } from '../registry/values.js';
import type { AnyFunction } from '../types/model.js';
import type { Maker } from './layer.js';

function usesOwnPrivates(code: AnyFunction): boolean {
  return sourceOf(unwrap(code)).includes('this.#');
}

/** Static `#private` members are on the real class, so what uses them has to run against that. */
function staticTraps(owner: AnyFunction): ProxyHandler<AnyFunction> {
  const bound = new WeakMap<AnyFunction, AnyFunction>();
  const isAccessor = (key: PropertyKey): boolean => {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key);
    return !!descriptor && !('value' in descriptor);
  };
  return {
    get(target, key, receiver) {
      const value = Reflect.get(target, key, isAccessor(key) ? target : receiver);
      const isMethod = typeof value === 'function' && !isClass(value);
      if (!isMethod || Object.isFrozen(target) || !usesOwnPrivates(value)) return value;
      if (!bound.has(value)) bound.set(value, value.bind(target));
      return bound.get(value);
    },
    set: (target, key, value, receiver) =>
      Reflect.set(target, key, value, isAccessor(key) ? target : receiver),
  };
}

/** The class behind a proxy that passes each new instance through `onInstance`. */
export function wrapClass(
  subject: Subject,
  owner: AnyFunction,
  onInstance: (instance: object, maker: Maker) => object,
): AnyFunction {
  // Under standard decorators the statics are yet to be defined, and will be on the proxy itself.
  const hasItsStatics = subject.group !== subject.package.group;
  const wrapped: AnyFunction = new Proxy(owner, {
    ...(hasItsStatics && usesOwnPrivates(owner) ? staticTraps(owner) : {}),
    construct: (target, args, newTarget) =>
      onInstance(Reflect.construct(target, args, newTarget), maker),
  });
  const maker: Maker = { real: unwrap(owner), wrapped };
  state.wrapped.set(wrapped, owner);
  return wrapped;
}
