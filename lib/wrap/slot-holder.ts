// A holder is the box that a wrap puts around a slot, and the target of the slot's traps.

import { asScalar, targetOf } from '../core/registry/values.js';
import type { Scalar } from '../core/types/model.js';
import { ExistingObject } from '../core/utils/private-table.js';

/** What reads and writes of a holder's `value` go to. */
export interface Content {
  value: unknown;
}

/** A holder whose getter and setter work with any `this`. */
export function createHolder(content: Content): Scalar {
  return asScalar({
    get value(): unknown {
      return content.value;
    },
    set value(value: unknown) {
      content.value = value;
    },
  });
}

/**
 * A holder that shares its getter and setter with all others, which makes it far smaller. Their
 * `this` has to be the holder or one of our proxies around it, as `SlotProxy` ensures.
 * It is a plain object with a private field: a table from `createPrivateTable` would slow every read.
 */
export class CompactHolder extends ExistingObject {
  declare value: unknown;
  readonly #content: Content;

  constructor(content: Content) {
    super(Object.defineProperty({}, 'value', SHARED_VALUE));
    this.#content = content;
  }

  static is(value: object): boolean {
    return #content in value;
  }

  /** A trap may pass on its receiver, so the `this` of a getter may be a proxy around the holder. */
  static contentOf(receiver: object): Content {
    if (#content in receiver) return receiver.#content;
    return CompactHolder.contentOf(targetOf(receiver) as object);
  }
}

const SHARED_VALUE: PropertyDescriptor = {
  get(this: object): unknown {
    return CompactHolder.contentOf(this).value;
  },
  set(this: object, value: unknown): void {
    CompactHolder.contentOf(this).value = value;
  },
  enumerable: true,
  configurable: true,
};
