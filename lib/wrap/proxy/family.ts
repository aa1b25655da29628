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

/** The proxy of a slot itself. It leaves the content alone, because `Wrapper` has seen to that. */
class SlotProxy extends ObjectProxy {
  override lift(value: unknown): unknown {
    return value;
  }
}

export class ProxyFamily implements Family {
  /** Made for the first member: the family of a slot often has none. */
  #members: WeakMap<object, FamilyMember> | undefined;

  constructor(readonly settings: WrapSettings) {}

  memberFor(target: object): FamilyMember | undefined {
    return this.#members?.get(target);
  }

  /** `maker` is the wrapped class of which the target is a new instance. */
  admit(target: object, source: TrapSource, wrappedClass?: Constructor): FamilyMember {
    const member = this.#create(target, source, wrappedClass);
    this.#members ??= new WeakMap();
    this.#members.set(target, member);
    return member;
  }

  /** The value as the family hands it out, from now on with the traps of `source`. */
  proxyFor(value: object, source: TrapSource, wrappedClass?: Constructor): object {
    const memberInLayers = memberIn(this, value);
    const member =
      memberInLayers ?? this.memberFor(value) ?? this.admit(value, source, wrappedClass);
    member.follow(source);
    const handedOut = memberInLayers ? value : member.proxy;
    refreshDate(handedOut);
    return handedOut;
  }

  admitSlot(slot: Scalar, source: TrapSource): object {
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
    // With nothing to do in between, the user's traps are the handler, at no extra cost.
    const member = { family: this, source, proxy: new Proxy(target, traps), follow() {} };
    tie(member.proxy, target, member);
    return member;
  }
}
