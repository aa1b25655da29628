import { declareWithBox } from '../../attributes/adapters/standard-fields.js';
import { runDeclarePhase } from '../../attributes/declare/declare.js';
import type { Access, DeclarationRecord, Subject } from '../../core/registry/records.js';
import type { Scalar } from '../../core/types/model.js';
import { isObject } from '../../core/utils/guards.js';
import { callInScope } from '../../lifecycle/running.js';

/** Takes the place of an accessor's box until the first write or look-up. The program never sees it. */
export class LazySlot {
  readonly #access: Access;
  readonly #subject: Subject;
  readonly #initial: unknown;
  /** Kept here because `dispose` takes them off the subject, while their wraps stay in force. */
  readonly #declarations: DeclarationRecord[];

  constructor(
    access: Access,
    subject: Subject,
    initial: unknown,
    declarations: DeclarationRecord[],
  ) {
    this.#access = access;
    this.#subject = subject;
    this.#initial = initial;
    this.#declarations = declarations;
  }

  get value(): unknown {
    const value = this.#access.get(this.#subject.instance as object);
    // Another library's decorator below ours may give an object, which must not get out unwrapped.
    return isObject(value) ? this.#activeBox().value : value;
  }

  set value(value: unknown) {
    this.#activeBox().value = value;
  }

  #activeBox(): Scalar {
    this.activate();
    return this.#subject.value as Scalar;
  }

  /** Runs the `declare` handlers, which put the wrapped box in this object's place. */
  activate(): void {
    const subject = this.#subject;
    // A factory may itself make a look-up.
    if (subject.value !== this) return;
    try {
      // The instance was made outside any scope, so what its factories declare belongs to none.
      callInScope(undefined, () => this.#runHandlers());
    } catch (error) {
      // The next write tries again, rather than getting past the wrap that failed.
      subject.value = this;
      throw error;
    }
    subject.lazySlot = undefined;
  }

  #runHandlers(): void {
    const owner = this.#subject.instance as object;
    const value = declareWithBox(owner, this.#access, this.#initial, (box) => {
      this.#subject.value = box;
      for (const declaration of this.#declarations) runDeclarePhase(declaration);
    });
    if (!Object.is(value, this.#initial)) this.#access.set(owner, value);
  }
}
