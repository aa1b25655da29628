import { unwrap } from '../../core/registry/values.js';
import type { Constructor, Scalar } from '../../core/types/model.js';
import type { WithMemberTable } from '../../core/utils/member-table.js';
import type { PrivateTable } from '../../core/utils/private-table.js';
import type { Traps } from '../traps.js';
import { refreshDate } from './dates.js';
import { ObjectProxy } from './object-proxy.js';
import { bareSlotHandler, SlotProxy } from './slot-proxy.js';
import {
  type Family,
  type FamilyMember,
  memberIn,
  type TrapSource,
  tie,
  type WrapSettings,
} from './ties.js';

type MemberTable = PrivateTable<FamilyMember>;

function isPlainData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  const isPlain = !prototype || prototype === Object.prototype || prototype === Array.prototype;
  return isPlain && Object.isExtensible(value);
}

/**
 * Makes proxies, at most one for each object: those of one wrapped value or, with `shared`, those
 * of a whole attribute. A member of the family is one such proxy, with what it needs to work.
 */
export class ProxyFamily implements Family {
  /** Created with the first member, because the family of a slot often has none. */
  #members: MemberTable | undefined;

  constructor(readonly settings: WrapSettings) {}

  memberFor(target: object): FamilyMember | undefined {
    return this.#members?.get(target);
  }

  /** `wrappedClass` is given if the target is a new instance of a wrapped class. */
  addMember(target: object, source: TrapSource, wrappedClass?: Constructor): FamilyMember {
    const member = this.#create(target, source, wrappedClass);
    this.#members ??=
      (source.traps as WithMemberTable<MemberTable>)['~createMemberTable']?.() ?? new WeakMap();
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
    if (!this.#canBeBare(slot, source.traps)) return new SlotProxy(this, source, slot).proxy;
    return this.#createBare(slot, source, bareSlotHandler(source.traps)).proxy;
  }

  #create(target: object, source: TrapSource, wrappedClass?: Constructor): FamilyMember {
    return this.#canBeBare(target, source.traps)
      ? this.#createBare(target, source, source.traps)
      : new ObjectProxy(this, source, target, wrappedClass);
  }

  /** Whether no `ObjectProxy` is needed, so that the user's traps can be the handler at no extra cost. */
  #canBeBare(target: object, traps: Traps): boolean {
    const { deep, self } = this.settings;
    const addsNothing = !deep && self !== 'real' && !traps.call && !traps.mutate;
    return typeof target === 'function' || (addsNothing && isPlainData(unwrap(target)));
  }

  #createBare(target: object, source: TrapSource, handler: ProxyHandler<object>): FamilyMember {
    const member = { family: this, source, proxy: new Proxy(target, handler), setSource() {} };
    tie(member.proxy, target, member);
    return member;
  }
}
