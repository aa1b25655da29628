import { hasUnlinkedClass } from '../registry/package.js';
import type { AttributeRecord, DeclarationRecord } from '../registry/records.js';
import { isClass, isPrototype } from '../registry/values.js';
import type { Key } from '../types/model.js';
import { classOf, find } from './find.js';

type Answer = DeclarationRecord | null;

/** Finds an attribute's nearest declaration, and keeps the answers by class and member. */
export class Nearest {
  readonly #attribute: AttributeRecord;
  #answers = new WeakMap<object, Map<Key | undefined, Answer>>();
  #revision = 0;

  constructor(attribute: AttributeRecord) {
    this.#attribute = attribute;
  }

  /** A kept answer: `null` for "no declaration", `undefined` if there is none. The hot path of `get`. */
  recall(target: object, member: Key | undefined): Answer | undefined {
    if (this.#revision !== this.#attribute.revision) return undefined;
    const answers = this.#answers;
    const byMember =
      answers.get(target) ??
      (typeof target === 'object' && target && answers.get(this.#keyFor(target) as object));
    return byMember ? byMember.get(member) : undefined;
  }

  find(target: object, member: Key | undefined, isStatic: boolean): Answer {
    const found = find(target, member, isStatic);
    const nearest = found.find(({ use }) => use.attribute === this.#attribute) ?? null;
    const key = this.#keyFor(target);
    const owner = classOf(target);
    // Without a member, the answer about an object depends on that very object.
    const isAboutClass =
      key === owner ? isClass(owner) : key === owner?.prototype && member !== undefined;
    // Misses are kept only for real members, so that keys from outside cannot fill the memory.
    const isBounded = nearest || member === undefined || (owner && member in owner.prototype);
    if (key && isAboutClass && isBounded && !isStatic && !hasUnlinkedClass()) {
      this.#keep(key, member, nearest);
    }
    return nearest;
  }

  /** The class or prototype under which answers about the target are kept, if they can be. */
  #keyFor(target: object): object | null {
    if (typeof target === 'function' || isPrototype(target)) return target;
    return this.#attribute.onInstances ? null : Object.getPrototypeOf(target);
  }

  #keep(key: object, member: Key | undefined, answer: Answer): void {
    if (this.#revision !== this.#attribute.revision) this.#answers = new WeakMap();
    this.#revision = this.#attribute.revision;
    this.#answers.set(key, (this.#answers.get(key) ?? new Map()).set(member, answer));
  }
}
