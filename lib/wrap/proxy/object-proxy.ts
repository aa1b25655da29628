import { unwrap } from '../../registry/values.js';
import type { AnyFunction, Constructor, Key } from '../../types/model.js';
import type { Traits } from '../classes/traits.js';
import { prototypesOnProxy, traitsOf } from '../classes/traits.js';
import type { Traps } from '../traps.js';
import { createShadow, isLocked, mirror, prune, seal } from './engine-target.js';
import { fastHandlerFor } from './fast-handler.js';
import { explain, intercept, type MethodOwner, standsFor } from './methods.js';
import type { Tree } from './tree.js';

/** What one proxy does. It stands between the engine, which sees a shadow, and the user's traps. */
export class ObjectProxy implements ProxyHandler<object>, MethodOwner {
  readonly proxy: object;
  readonly traits: Traits;
  readonly #traps: Traps;
  readonly #needsReal: boolean;
  readonly #onProxy: object[];
  #methods: Map<Key, { method: AnyFunction; handedOut: AnyFunction }> | undefined;
  /** The frozen properties that have been reported: their values can no longer differ. */
  #locked: Map<Key, unknown> | undefined;

  constructor(
    readonly tree: Tree,
    readonly target: object,
    maker?: Constructor,
  ) {
    const real = unwrap(target);
    const { self } = tree.settings;
    this.#traps = tree.traps;
    this.#onProxy = maker ? prototypesOnProxy(real, maker.prototype) : [];
    this.traits = traitsOf(Object.getPrototypeOf(this.#onProxy.at(-1) ?? real));
    const hasSlots = this.traits.needsReal && !!this.traits.builtIn && !Array.isArray(real);
    this.#needsReal = self ? self === 'real' || hasSlots : this.traits.needsReal;
    this.proxy = new Proxy(createShadow(real), fastHandlerFor(this));
  }

  runsOnReal(key: Key): boolean {
    return this.#needsReal && !this.#onProxy.some((prototype) => Object.hasOwn(prototype, key));
  }

  #receiverFor(key: Key, receiver: unknown): unknown {
    const isForReal = this.runsOnReal(key) && standsFor(receiver, this.proxy);
    return isForReal ? this.target : receiver;
  }

  #handOutFunction(method: AnyFunction, key: Key): unknown {
    const known = this.#methods?.get(key);
    if (known?.method === method) return known.handedOut;
    const handedOut = intercept(this, this.tree.lower(method) as AnyFunction, key);
    this.#methods ??= new Map();
    this.#methods.set(key, { method, handedOut });
    return handedOut;
  }

  get(_shadow: object, key: Key, receiver: unknown): unknown {
    const traps = this.#traps;
    const self = this.#needsReal ? this.#receiverFor(key, receiver) : receiver;
    let value: unknown;
    try {
      value = traps.get ? traps.get(this.target, key, self) : Reflect.get(this.target, key, self);
    } catch (error) {
      throw explain(this, key, error);
    }
    if (typeof value === 'function') value = this.#handOutFunction(value as AnyFunction, key);
    else if (typeof value === 'object') value = this.tree.lift(value, this.target, key);
    return this.#locked?.has(key) ? this.#locked.get(key) : value;
  }

  set(_shadow: object, key: Key, value: unknown, receiver: unknown): boolean {
    const traps = this.#traps;
    const self = this.#needsReal ? this.#receiverFor(key, receiver) : receiver;
    const stored = this.tree.lower(value);
    try {
      return traps.set
        ? traps.set(this.target, key, stored, self)
        : Reflect.set(this.target, key, stored, self);
    } catch (error) {
      throw explain(this, key, error);
    }
  }

  /** The user's trap, or else the default behaviour. */
  #forward<Name extends keyof typeof Reflect & keyof Traps>(
    name: Name,
    ...args: unknown[]
  ): ReturnType<NonNullable<Traps[Name]>> {
    const trap = (this.#traps[name] ?? Reflect[name]) as AnyFunction;
    return trap.call(this.#traps, this.target, ...args);
  }

  /** A descriptor whose value, getter and setter all lead through the proxy. */
  #guard(key: Key, descriptor: PropertyDescriptor): PropertyDescriptor {
    const { proxy, tree, target } = this;
    if ('value' in descriptor) {
      const { value } = descriptor;
      return {
        ...descriptor,
        value: isLocked(descriptor) ? Reflect.get(proxy, key) : tree.lift(value, target, key),
      };
    }
    if (!tree.settings.deep) return descriptor;
    return {
      ...descriptor,
      get: descriptor.get && ((): unknown => Reflect.get(proxy, key)),
      set: descriptor.set && ((value): void => void Object.assign(proxy, { [key]: value })),
    };
  }

  #report(shadow: object, key: Key, given?: PropertyDescriptor): PropertyDescriptor | undefined {
    const reported = Reflect.getOwnPropertyDescriptor(shadow, key);
    if (isLocked(reported)) return reported;
    const actual = this.#forward('getOwnPropertyDescriptor', key);
    const descriptor = actual && { ...this.#guard(key, actual), ...given };
    mirror(shadow, key, descriptor);
    if (descriptor && isLocked(descriptor) && 'value' in descriptor) {
      this.#locked ??= new Map();
      this.#locked.set(key, descriptor.value);
    }
    return descriptor;
  }

  getOwnPropertyDescriptor(shadow: object, key: Key): PropertyDescriptor | undefined {
    return this.#report(shadow, key);
  }

  defineProperty(shadow: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const stored =
      'value' in descriptor
        ? { ...descriptor, value: this.tree.lower(descriptor.value) }
        : descriptor;
    if (!this.#forward('defineProperty', key, stored)) return false;
    // The engine now compares the very descriptor that it passed with the shadow's.
    if (descriptor.configurable === false || Object.hasOwn(shadow, key)) {
      this.#report(shadow, key, descriptor);
    }
    return true;
  }

  deleteProperty(shadow: object, key: Key): boolean {
    return this.#forward('deleteProperty', key) && Reflect.deleteProperty(shadow, key);
  }

  has(shadow: object, key: Key): boolean {
    return this.#forward('has', key) || !Reflect.deleteProperty(shadow, key);
  }

  ownKeys(shadow: object): ArrayLike<Key> {
    const keys = this.#forward('ownKeys');
    prune(shadow, keys);
    return keys;
  }

  isExtensible(shadow: object): boolean {
    if (!this.#forward('isExtensible')) seal(shadow, this.target);
    return Object.isExtensible(shadow);
  }

  preventExtensions(shadow: object): boolean {
    const isDone = this.#forward('preventExtensions');
    if (isDone) seal(shadow, this.target);
    return isDone;
  }

  getPrototypeOf(): object | null {
    return this.#forward('getPrototypeOf');
  }

  setPrototypeOf(_shadow: object, prototype: object | null): boolean {
    return this.#forward('setPrototypeOf', prototype);
  }
}
