import { unwrap } from '../../core/registry/values.js';
import type { Constructor, Scalar } from '../../core/types/model.js';
import { refreshDate } from './dates.js';
import { ObjectProxy } from './object-proxy.js';
import {
  type Family,
  type FamilyMember,
  memberIn,
  type TrapSource,
  tie,
  type WrapSettings,
} from './ties.js';

function isPlainData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  const isPlain = !prototype || prototype === Object.prototype || prototype === Array.prototype;
  return isPlain && Object.isExtensible(value);
}

/**
 * The proxy of a slot: an accessor's or a `scalar()` box. It does not wrap the content, because
 * `DeclarationWrapper` has done that.
 */
class SlotProxy extends ObjectProxy {
  override wrapOutgoing(value: unknown): unknown {
    return value;
  }
}

/**
 * Makes proxies, at most one for each object: those of one wrapped value or, with `shared`, those
 * of a whole attribute. A member of the family is one such proxy, with what it needs to work.
 */
export class ProxyFamily implements Family {
  /** Created with the first member, because the family of a slot often has none. */
  #members: WeakMap<object, FamilyMember> | undefined;

  constructor(readonly settings: WrapSettings) {}

  memberFor(target: object): FamilyMember | undefined {
    return this.#members?.get(target);
  }

  /** `wrappedClass` is given if the target is a new instance of a wrapped class. */
  addMember(target: object, source: TrapSource, wrappedClass?: Constructor): FamilyMember {
    const member = this.#create(target, source, wrappedClass);
    this.#members ??= new WeakMap();
    this.#members.set(target, member);
    return member;
  }

  /**
   * Gets or creates the family's proxy for a value, and switches it to the traps of `source`. A
   * value that has such a proxy among its layers is returned as it is.
   */
  proxyFor(value: object, source: TrapSource, wrappedClass?: Constructor): object {
    const memberInLayers = memberIn(this, value);
    const member =
      memberInLayers ?? this.memberFor(value) ?? this.addMember(value, source, wrappedClass);
    member.setSource(source);
    const handedOut = memberInLayers ? value : member.proxy;
    refreshDate(handedOut);
    return handedOut;
  }

  createSlotProxy(slot: Scalar, source: TrapSource): object {
    return this.#create(slot, source, undefined, SlotProxy).proxy;
  }

  #create(
    target: object,
    source: TrapSource,
    wrappedClass?: Constructor,
    ProxyClass = ObjectProxy,
  ): FamilyMember {
    const { traps } = source;
    const { deep, self } = this.settings;
    const addsNothing = !deep && self !== 'real' && !traps.call && !traps.mutate;
    const usesTrapsDirectly =
      typeof target === 'function' || (addsNothing && isPlainData(unwrap(target)));
    if (!usesTrapsDirectly) return new ProxyClass(this, source, target, wrappedClass);
    // No `ObjectProxy` is needed, so the user's traps are the handler, at no extra cost.
    const member = { family: this, source, proxy: new Proxy(target, traps), setSource() {} };
    tie(member.proxy, target, member);
    return member;
  }
}
