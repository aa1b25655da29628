import { handlerFailed } from '../core/error-reports.js';
import { HandlerEvent } from '../core/event.js';
import { tick } from '../core/registry/clock.js';
import type { DeclarationRecord } from '../core/registry/records.js';
import { indexByValue, isField, subjectsOfValue } from '../core/registry/subjects.js';
import { asScalar, recordTarget, reftype, unwrap } from '../core/registry/values.js';
import { asWrapperOf } from '../core/replace/inherit.js';
import type { AttributeEvent } from '../core/types/event.js';
import type { AnyFunction, AnyType, Constructor, Scalar } from '../core/types/model.js';
import { isNonFunctionObject, isThenable } from '../core/utils/guards.js';
import { isOpaque } from './classes/opaque.js';
import { badTraps, nothingToWrap } from './messages.js';
import { ProxyFamily } from './proxy/family.js';
import { type TrapSource, tie, unwrapIncoming, type WrapSettings } from './proxy/ties.js';
import { CompactHolder, type Content, createHolder } from './slot-holder.js';
import { TRAP_NAMES, type Traps } from './traps.js';

export interface WrapDefinition extends WrapSettings {
  types: AnyType[];
  lazy: boolean | undefined;
  /**
   * The factory of a lazy wrap also gets a number that sorts its calls as they would have come
   * without `lazy`. `Watch` needs that to call the listeners of a shared object oldest first.
   */
  factory(event: AttributeEvent, order?: number): unknown;
  /** With the option `shared`: the one family that all the attribute's values use. */
  family?: ProxyFamily;
}

function isTraps(value: unknown): value is Traps {
  if (!isNonFunctionObject(value) || isThenable(value)) return false;
  return TRAP_NAMES.every((name) => {
    const trap = (value as Record<string, unknown>)[name];
    return trap === undefined || typeof trap === 'function';
  });
}

/** Does the wrapping for one declaration. */
export class DeclarationWrapper {
  readonly #definition: WrapDefinition;
  readonly #declaration: DeclarationRecord;
  /** For a slot (an accessor or a `scalar()` box): the traps of each object that it has held. */
  #sources: WeakMap<object, TrapSource> | undefined;

  constructor(definition: WrapDefinition, declaration: DeclarationRecord) {
    this.#definition = definition;
    this.#declaration = declaration;
  }

  /** The value that replaces the declaration's referent. */
  replacementFor(event: AttributeEvent): object {
    if (event.type === 'CLASS') return this.#wrapClass(event.referent);
    if (event.type === 'CODE') return this.#wrapCode(event);
    if (event.type !== 'SCALAR') return this.#wrapObject(event);
    if (event.kind !== 'field') return this.#wrapSlot(event);
    const { value } = event.referent;
    if (reftype(value) !== 'CODE' || !this.#handles('CODE')) throw nothingToWrap(this.#declaration);
    return this.#wrapCode(this.#eventFor(value as object));
  }

  #handles(type: AnyType | undefined): boolean {
    return !!type && this.#definition.types.includes(type);
  }

  #sharedOrNewFamily(): ProxyFamily {
    return this.#definition.family ?? new ProxyFamily(this.#definition);
  }

  #callFactory(event: AttributeEvent): unknown {
    // The factory must not get the definition as its `this`.
    const { factory, lazy } = this.#definition;
    const { lazySlot, group } = this.#declaration.subject;
    try {
      return lazy ? factory(event, lazySlot ? group.order : tick()) : factory(event);
    } catch (cause) {
      throw handlerFailed(this.#declaration, 'declare', cause);
    }
  }

  #sourceOf(traps: unknown): TrapSource {
    if (!isTraps(traps)) throw badTraps(this.#declaration);
    return { declaration: this.#declaration, traps };
  }

  /** The event for a class's instance or a field's content. */
  #eventFor(value: object, instance = this.#declaration.subject.instance): AttributeEvent {
    const declaration = this.#declaration;
    const { subject } = declaration;
    const valueSubject = {
      ...subject,
      value: isField(subject) ? { value } : value,
      instance,
      declaring: true,
    };
    declaration.state ??= {};
    const forValue = { ...declaration, subject: valueSubject, type: reftype(value) as AnyType };
    return new HandlerEvent({ declaration: forValue }, 'declare');
  }

  #wrapCode(event: AttributeEvent): object {
    const target = event.referent as AnyFunction;
    for (const subject of subjectsOfValue(target)) subject.refuseAbove?.(this.#declaration);
    const result = this.#callFactory(event);
    const family = new ProxyFamily(this.#definition);
    if (typeof result !== 'function' || result === target) {
      return family.addMember(target, this.#sourceOf(result)).proxy;
    }
    return tie(asWrapperOf(target, result as AnyFunction), target, {
      family,
      source: { declaration: this.#declaration, traps: {} },
    });
  }

  #wrapObject(event: AttributeEvent, wrappedClass?: Constructor): object {
    const source = this.#sourceOf(this.#callFactory(event));
    return this.#sharedOrNewFamily().proxyFor(event.referent as object, source, wrappedClass);
  }

  #wrapClass(owner: Constructor): Constructor {
    return new Proxy(owner, {
      construct: (_owner, args, newTarget) => {
        const instance = Reflect.construct(owner, args, newTarget);
        return this.#wrapObject(this.#eventFor(instance, instance), owner);
      },
    });
  }

  /** Wraps what a slot holds. The factory is called once for each object that is put there. */
  wrapContent(family: ProxyFamily, value: unknown): unknown {
    if (!isNonFunctionObject(value)) return value;
    const known = this.#sources?.get(value);
    if (known) return family.proxyFor(value, known);
    const type = reftype(value);
    if (type === 'SCALAR' || !this.#handles(type)) return value;
    if (family.settings.deep && isOpaque(value)) return value;
    const source = this.#sourceOf(this.#callFactory(this.#eventFor(value)));
    const proxy = family.proxyFor(value, source);
    this.#sources ??= new WeakMap();
    this.#sources.set(value, source);
    indexByValue(proxy, this.#declaration.subject);
    return proxy;
  }

  #wrapSlot(event: AttributeEvent<'SCALAR'>): object {
    const source = this.#handles('SCALAR') ? this.#sourceOf(this.#callFactory(event)) : undefined;
    const inner = event.referent;
    const content = new SlotContent(this, this.#sharedOrNewFamily(), inner);
    // The slot of a deep wrap is always behind a `SlotProxy`, which a compact holder needs.
    const isCompact = source && this.#definition.deep && this.#definition.lazy;
    const holder = isCompact ? asScalar(new CompactHolder(content)) : createHolder(content);
    recordTarget(holder, inner);
    return source
      ? asScalar(new ProxyFamily(this.#definition).createSlotProxy(holder, source) as Scalar)
      : holder;
  }
}

/** A slot stores unwrapped objects and wraps them when read, so the top attribute is outermost. */
class SlotContent implements Content {
  readonly #wrapper: DeclarationWrapper;
  readonly #family: ProxyFamily;
  readonly #inner: Scalar;
  /**
   * The content is wrapped as soon as it is stored, unless `inner` comes from another wrap. That
   * wrap's traps would mistake our read for the program's, so then we wait for a real read.
   */
  readonly #isInnermost: boolean;

  constructor(wrapper: DeclarationWrapper, family: ProxyFamily, inner: Scalar) {
    this.#wrapper = wrapper;
    this.#family = family;
    this.#inner = inner;

    this.#isInnermost = unwrap(inner) === inner;
    if (this.#isInnermost) wrapper.wrapContent(family, inner.value);
  }

  get value(): unknown {
    return this.#wrapper.wrapContent(this.#family, this.#inner.value);
  }

  set value(value: unknown) {
    const stored = unwrapIncoming(this.#family, value);
    if (this.#isInnermost) this.#wrapper.wrapContent(this.#family, stored);
    this.#inner.value = stored;
  }
}
