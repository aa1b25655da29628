import { type AttributeEvent, type Scalar, type Traps, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import type { Root } from './paths.js';
import { type Change, type Watcher, watched } from './watch-traps.js';

export type Listener = (change: Change, event: AttributeEvent) => unknown;

/**
 * The traps of a slot (an accessor or a `scalar()` box). Also reports changes inside the slot's
 * value.
 */
export class WatchedSlot implements Traps<Scalar>, Watcher {
  readonly #event: AttributeEvent;
  readonly #listener: Listener;
  readonly #box: Scalar;
  readonly #root: Root<Watcher>;
  /** The `wrap` event for each object that the slot has held. */
  #contentEvents: WeakMap<object, AttributeEvent> | undefined;

  constructor(event: AttributeEvent<'SCALAR'>, listener: Listener) {
    this.#event = event;
    this.#listener = listener;
    this.#box = unwrap(event.referent);
    this.#root = watched.addRoot(this, this.#box.value);
  }

  addEvent(event: AttributeEvent<'ARRAY' | 'HASH'>): void {
    this.#contentEvents ??= new WeakMap();
    this.#contentEvents.set(unwrap(event.referent), event);
  }

  notify(change: Change): void {
    const event = this.#contentEvents?.get(this.#root.real.value as object) ?? this.#event;
    this.#report(change, event);
  }

  #report(change: Change, event: AttributeEvent): void {
    // The listener must not get this object as its `this`.
    this.#listener.call(undefined, change, event);
  }

  get(target: Scalar, key: PropertyKey): unknown {
    const value = Reflect.get(target, key);
    // An inner wrap may return a value that never passed through `set`.
    if (key === 'value' && isNonFunctionObject(value)) watched.setRoot(this.#root, value);
    return value;
  }

  set(target: Scalar, key: PropertyKey, given: unknown): boolean {
    const previous = this.#box.value;
    if (!Reflect.set(target, key, given)) return false;
    const { value } = this.#box;
    watched.setRoot(this.#root, value);
    if (!Object.is(unwrap(value), unwrap(previous))) {
      this.#report({ path: [], value, previous }, this.#event);
    }
    return true;
  }
}
