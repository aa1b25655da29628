import { handlerFailed } from '../errors/messages.js';
import { eventOf } from '../event/event.js';
import type { DeclarationRecord } from '../registry/records.js';
import { isField, remember } from '../registry/subjects.js';
import {
  asScalar,
  beneath,
  liveScalar,
  putInFront,
  reftype,
  scalar,
  unwrap,
} from '../registry/values.js';
import type { AttributeEvent } from '../types/event.js';
import { isThenable } from '../types/guards.js';
import type { Constructor, ReferentType, Scalar } from '../types/model.js';
import { badTraps, nothingToWrap } from './messages.js';
import { ties } from './proxy/ties.js';
import type { WrapSettings } from './proxy/tree.js';
import { layerOf } from './proxy/tree.js';
import { SlotTree, ValueTree } from './proxy/value-tree.js';
import { TRAP_NAMES, type Traps } from './traps.js';

export interface WrapDefinition extends WrapSettings {
  types: ReferentType[];
  factory(event: AttributeEvent): unknown;
}

function isTraps(value: unknown): value is Traps {
  if (typeof value !== 'object' || !value || isThenable(value)) return false;
  return TRAP_NAMES.every((name) =>
    ['function', 'undefined'].includes(typeof Reflect.get(value, name)),
  );
}

/** Does the wrapping for one declaration. */
export class Wrapper {
  constructor(
    private readonly definition: WrapDefinition,
    private readonly declaration: DeclarationRecord,
  ) {}

  /** What to put in the declaration's place. */
  replacementFor(event: AttributeEvent): object {
    if (event.type === 'CLASS') return this.#wrapClass(event.referent);
    if (event.type !== 'SCALAR') return this.#wrapReferent(event);
    if (event.kind !== 'field') return this.#wrapSlot(event);
    const { value } = event.referent;
    if (reftype(value) !== 'CODE' || !this.#handles('CODE')) throw nothingToWrap(this.declaration);
    return this.#wrapPart(value as object);
  }

  #wrapClass(owner: Constructor): Constructor {
    return new Proxy(owner, {
      construct: (_owner, args, newTarget) =>
        this.#wrapPart(Reflect.construct(owner, args, newTarget), owner),
    });
  }

  #handles(type: ReferentType | undefined): boolean {
    return !!type && this.definition.types.includes(type);
  }

  #trapsFor(event: AttributeEvent): Traps {
    let traps: unknown;
    try {
      traps = this.definition.factory(event);
    } catch (cause) {
      throw handlerFailed(this.declaration, 'declare', cause);
    }
    if (!isTraps(traps)) throw badTraps(this.declaration);
    return traps;
  }

  #wrapReferent(event: AttributeEvent, maker?: Constructor): object {
    const tree = new ValueTree(this.declaration, this.#trapsFor(event), this.definition);
    return tree.createProxy(event.referent as object, maker);
  }

  /** Wraps a class's instance or a field's content. The factory gets an event about that value. */
  #wrapPart(value: object, maker?: Constructor): object {
    const { declaration } = this;
    const { subject } = declaration;
    const part = {
      ...subject,
      value: isField(subject) ? scalar(value) : value,
      instance: maker ? value : subject.instance,
      declaring: true,
    };
    declaration.state ??= {};
    const type = reftype(value) as ReferentType;
    return this.#wrapReferent(eventOf({ ...declaration, subject: part, type }, 'declare'), maker);
  }

  /** Takes this declaration's own layer off a value that is being stored back. */
  #bare(value: unknown): unknown {
    const isOwn = ties.get(value as object)?.declaration === this.declaration;
    return isOwn ? beneath(value) : value;
  }

  /** Wraps what a slot holds, one proxy for each object. */
  #contentWrapper(): (value: unknown) => unknown {
    const proxies = new WeakMap<object, object>();
    return (value) => {
      if (typeof value !== 'object' || !value) return value;
      const known = proxies.get(value);
      if (known) return known;
      const type = reftype(value);
      if (type === 'SCALAR' || !this.#handles(type) || layerOf(this.declaration, value)) {
        return value;
      }
      const proxy = this.#wrapPart(value);
      proxies.set(value, proxy);
      remember(proxy, this.declaration.subject);
      return proxy;
    };
  }

  /** The slot stores raw objects and wraps them on the way out, so the top attribute is outermost. */
  #wrapSlot(event: AttributeEvent<'SCALAR'>): object {
    const traps = this.#handles('SCALAR') ? this.#trapsFor(event) : undefined;
    const inner = event.referent;
    const wrapContent = this.#contentWrapper();
    // Reading through another wrap would show in its traps, so there content waits for a real read.
    const isInnermost = unwrap(inner) === inner;
    if (isInnermost) wrapContent(inner.value);
    const holder = liveScalar(
      () => wrapContent(inner.value),
      (value) => {
        const bare = this.#bare(value);
        if (isInnermost) wrapContent(bare);
        inner.value = bare;
      },
    );
    putInFront(holder, inner);
    if (!traps) return holder;
    return asScalar(
      new SlotTree(this.declaration, traps, this.definition).createProxy(holder) as Scalar,
    );
  }
}
