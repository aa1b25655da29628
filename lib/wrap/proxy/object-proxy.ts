// proxy/ builds the proxies behind `wrap`: it calls the user's traps, wraps nested objects, and
// keeps methods, built-ins and frozen objects working. It imports only from core, ../classes/,
// ../traps.ts, ../slot-holder.ts and ../messages.ts.

import { isPrototype } from '../../core/reflection.js';
import { targetOf, unwrap } from '../../core/registry/values.js';
import type { AnyFunction, Constructor, Key } from '../../core/types/model.js';
import { isNonFunctionObject } from '../../core/utils/guards.js';
import { isOpaque } from '../classes/opaque.js';
import { prototypesOnProxy, type Traits, traitsOf } from '../classes/traits.js';
import type { Traps } from '../traps.js';
import { createWrappedDate, isPlainDate, proxyOfDate, refreshDate } from './dates.js';
import { fastHandlerFor } from './fast-handler.js';
import type { MethodOwner } from './method-owner.js';
import { explainReceiverError, interceptMethod, isOrWraps } from './methods.js';
import { copyToShadow, createShadow, isLocked, pruneShadow, sealShadow } from './shadow.js';
import { noteStored } from './stored-forms.js';
import {
  type Family,
  type FamilyMember,
  memberIn,
  type TrapSource,
  tie,
  unwrapIncoming,
} from './ties.js';

/**
 * The handler of one proxy. The engine calls it with the shadow (see shadow.ts), and it calls the
 * user's traps with the real target.
 */
export class ObjectProxy implements ProxyHandler<object>, MethodOwner, FamilyMember {
  readonly proxy: object;
  readonly traits: Traits;
  readonly #needsReal: boolean;
  /** The prototypes of subclasses whose `#private` members are on the proxy, and not on the target. */
  readonly #prototypesOnProxy: object[] | undefined;
  #methodCache: Map<Key, { method: AnyFunction; handedOut: AnyFunction }> | undefined;
  /** The reported values of frozen properties, which every later read has to return. */
  #lockedValues: Map<Key, unknown> | undefined;

  constructor(
    readonly family: Family,
    public source: TrapSource,
    readonly target: object,
    wrappedClass?: Constructor,
    mayCopyDate = true,
  ) {
    const real = unwrap(target);
    const { self } = family.settings;
    this.#prototypesOnProxy = wrappedClass && prototypesOnProxy(real, wrappedClass.prototype);
    this.traits = traitsOf(Object.getPrototypeOf(this.#prototypesOnProxy?.at(-1) ?? real));
    const hasInternalSlots = this.traits.needsReal && !!this.traits.builtIn && !Array.isArray(real);
    this.#needsReal = self ? self === 'real' || hasInternalSlots : this.traits.needsReal;
    this.proxy = tie(
      mayCopyDate && isPlainDate(real, this.traits)
        ? createWrappedDate(real as Date, this, this.#forward('isExtensible'))
        : new Proxy(createShadow(real), fastHandlerFor(this)),
      target,
      this,
    );
  }

  /**
   * For a wrapped Date: a real Proxy with the same traps, through which properties are accessed.
   */
  asProxy(): object {
    return new ObjectProxy(this.family, this.source, proxyOfDate(this.target), undefined, false)
      .proxy;
  }

  setSource(source: TrapSource): void {
    if (source.traps !== this.source.traps) this.#methodCache = undefined;
    this.source = source;
  }

  /** Gives a value that is read from the target its proxy. Only a deep wrap creates new proxies. */
  wrapOutgoing(value: unknown, key?: unknown): unknown {
    if (!isNonFunctionObject(value)) return value;
    const { family } = this;
    const known = family.memberFor(value);
    if (!family.settings.deep) return known?.proxy ?? value;
    // The value may be one of our proxies already: `list = [...list]` stores them in the new array.
    const memberInLayers = known ? undefined : memberIn(family, value);
    if (!known && !memberInLayers && (isPrototype(value) || isOpaque(value))) return value;
    const member = known ?? memberInLayers ?? family.addMember(value, this.source);
    member.setSource(this.source);
    this.source.traps.nested?.(
      memberInLayers ? (targetOf(memberInLayers.proxy) as object) : value,
      this.target,
      key,
    );
    const handedOut = memberInLayers ? value : member.proxy;
    if (member.traits?.builtIn === 'Date') refreshDate(handedOut);
    return handedOut;
  }

  runsOnReal(key: Key): boolean {
    return (
      this.#needsReal &&
      !this.#prototypesOnProxy?.some((prototype) => Object.hasOwn(prototype, key))
    );
  }

  #receiverFor(key: Key, receiver: unknown): unknown {
    const isForReal = this.runsOnReal(key) && isOrWraps(receiver, this.proxy);
    return isForReal ? this.target : receiver;
  }

  #wrapFunction(method: AnyFunction, key: Key): unknown {
    const known = this.#methodCache?.get(key);
    if (known?.method === method) return known.handedOut;
    const handedOut = interceptMethod(
      this,
      unwrapIncoming(this.family, method) as AnyFunction,
      key,
    );
    this.#methodCache ??= new Map();
    this.#methodCache.set(key, { method, handedOut });
    return handedOut;
  }

  get(_shadow: object, key: Key, receiver: unknown): unknown {
    const { traps } = this.source;
    const self = this.#receiverFor(key, receiver);
    let value: unknown;
    try {
      value = traps.get ? traps.get(this.target, key, self) : Reflect.get(this.target, key, self);
    } catch (error) {
      throw explainReceiverError(this, key, error);
    }
    if (typeof value === 'function') value = this.#wrapFunction(value as AnyFunction, key);
    else if (typeof value === 'object') value = this.wrapOutgoing(value, key);
    return this.#lockedValues?.has(key) ? this.#lockedValues.get(key) : value;
  }

  set(_shadow: object, key: Key, value: unknown, receiver: unknown): boolean {
    const { traps } = this.source;
    const self = this.#receiverFor(key, receiver);
    const stored = unwrapIncoming(this.family, value);
    if (typeof stored === 'object') noteStored(this.target, stored);
    try {
      return traps.set
        ? traps.set(this.target, key, stored, self)
        : Reflect.set(this.target, key, stored, self);
    } catch (error) {
      throw explainReceiverError(this, key, error);
    }
  }

  /** Calls the user's trap, or else the default behaviour. */
  #forward<Name extends keyof typeof Reflect & keyof Traps>(
    name: Name,
    ...args: unknown[]
  ): ReturnType<NonNullable<Traps[Name]>> {
    const { traps } = this.source;
    const trap = (traps[name] ?? Reflect[name]) as AnyFunction;
    return trap.call(traps, this.target, ...args);
  }

  /**
   * Rewrites a descriptor so that its value, and with `deep` its accessors, go through the proxy.
   */
  #wrapDescriptor(key: Key, descriptor: PropertyDescriptor): PropertyDescriptor {
    const { proxy } = this;
    if ('value' in descriptor) {
      const { value } = descriptor;
      return {
        ...descriptor,
        value: isLocked(descriptor) ? Reflect.get(proxy, key) : this.wrapOutgoing(value, key),
      };
    }
    if (!this.family.settings.deep) return descriptor;
    return {
      ...descriptor,
      get: descriptor.get && ((): unknown => Reflect.get(proxy, key)),
      set: descriptor.set && ((value): void => void Object.assign(proxy, { [key]: value })),
    };
  }

  #reportDescriptor(
    shadow: object,
    key: Key,
    given?: PropertyDescriptor,
  ): PropertyDescriptor | undefined {
    const reported = Reflect.getOwnPropertyDescriptor(shadow, key);
    if (isLocked(reported)) return reported;
    const actual = this.#forward('getOwnPropertyDescriptor', key);
    const descriptor = actual && { ...this.#wrapDescriptor(key, actual), ...given };
    copyToShadow(shadow, key, descriptor);
    if (descriptor && isLocked(descriptor) && 'value' in descriptor) {
      this.#lockedValues ??= new Map();
      this.#lockedValues.set(key, descriptor.value);
    }
    return descriptor;
  }

  getOwnPropertyDescriptor(shadow: object, key: Key): PropertyDescriptor | undefined {
    return this.#reportDescriptor(shadow, key);
  }

  defineProperty(shadow: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const stored =
      'value' in descriptor
        ? { ...descriptor, value: unwrapIncoming(this.family, descriptor.value) }
        : descriptor;
    noteStored(this.target, stored.value);
    if (!this.#forward('defineProperty', key, stored)) return false;
    // After this trap, the engine compares the descriptor that it passed with the shadow's.
    if (descriptor.configurable === false || Object.hasOwn(shadow, key)) {
      this.#reportDescriptor(shadow, key, descriptor);
    }
    return true;
  }

  deleteProperty(shadow: object, key: Key): boolean {
    return this.#forward('deleteProperty', key) && Reflect.deleteProperty(shadow, key);
  }

  has(shadow: object, key: Key): boolean {
    // If the shadow's property cannot be deleted, it was reported as non-configurable, and the
    // engine forbids denying that it exists.
    return this.#forward('has', key) || !Reflect.deleteProperty(shadow, key);
  }

  ownKeys(shadow: object): ArrayLike<Key> {
    const keys = this.#forward('ownKeys');
    pruneShadow(shadow, keys);
    return keys;
  }

  isExtensible(shadow: object): boolean {
    if (!this.#forward('isExtensible')) sealShadow(shadow, this.target);
    return Object.isExtensible(shadow);
  }

  preventExtensions(shadow: object): boolean {
    const isDone = this.#forward('preventExtensions');
    if (isDone) sealShadow(shadow, this.target);
    return isDone;
  }

  getPrototypeOf(): object | null {
    return this.#forward('getPrototypeOf');
  }

  setPrototypeOf(_shadow: object, prototype: object | null): boolean {
    return this.#forward('setPrototypeOf', prototype);
  }
}
