import { type AttributeEvent, type Scalar, type Traps, unwrap } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';
import { accessorFor, type GuardedAccessor } from './guarded-accessors.js';
import { linkToOwner, relinkToOwner } from './holders.js';
import { currentUndoLog, submit } from './journal.js';
import type { Root } from './paths.js';
import type { AnyListener, Watcher } from './reports.js';
import {
  afterSlotAssignment,
  beforeSlotAssignment,
  correctIfRefused,
  noteNewAccessor,
  restorableCalls,
  runningCalls,
} from './running-calls.js';
import { watched } from './watch-traps.js';

/**
 * The traps of a slot (an accessor or a `scalar()` box). Also reports changes inside the slot's
 * value.
 */
export class WatchedSlot implements Traps<Scalar>, Watcher {
  readonly listener: AnyListener;
  readonly isGrouped: boolean;
  readonly #event: AttributeEvent;
  readonly #box: Scalar;
  readonly #root: Root<Watcher>;
  readonly accessor: GuardedAccessor | undefined;
  /** The `wrap` event for each object that the slot has held. */
  #contentEvents: WeakMap<object, AttributeEvent> | undefined;

  constructor(
    event: AttributeEvent<'SCALAR'>,
    listener: AnyListener,
    isGrouped: boolean,
    order?: number,
  ) {
    this.listener = listener;
    this.isGrouped = isGrouped;
    this.#event = event;
    this.#box = unwrap(event.referent);
    this.#root = watched.addRoot(this, this.#box.value, order);
    this.accessor = accessorFor(event, this.#root.real);
    linkToOwner(this.accessor);
    noteNewAccessor(this.accessor);
  }

  addEvent(event: AttributeEvent<'ARRAY' | 'HASH'>): void {
    this.#contentEvents ??= new WeakMap();
    this.#contentEvents.set(unwrap(event.referent), event);
  }

  contentEvent(): AttributeEvent {
    return this.#contentEvents?.get(this.#root.real.value as object) ?? this.#event;
  }

  get(target: Scalar, key: PropertyKey): unknown {
    const value = Reflect.get(target, key);
    // An inner wrap may return a value that never passed through `set`.
    if (key === 'value' && isNonFunctionObject(value)) watched.setRoot(this.#root, value);
    return value;
  }

  set(target: Scalar, key: PropertyKey, given: unknown): boolean {
    const previous = this.#box.value;
    const isPartOfChange = runningCalls.size > 0 || !!currentUndoLog();
    if (isPartOfChange) this.#saveAssignment(previous);
    if (!Reflect.set(target, key, given)) return false;
    const { value } = this.#box;
    watched.setRoot(this.#root, value);
    if (isNonFunctionObject(value)) linkToOwner(this.accessor);
    if (isPartOfChange) afterSlotAssignment(this.accessor);
    this.#report(previous, value);
    return true;
  }

  #report(previous: unknown, value: unknown): void {
    if (Object.is(unwrap(value), unwrap(previous))) return;
    if (restorableCalls.size) this.#correctIfRefused(value);
    submit([{ watcher: this, change: { path: [], value, previous }, event: this.#event }]);
  }

  #correctIfRefused(heard: unknown): void {
    const owner = unwrap(this.#event.instance);
    if (owner) correctIfRefused(owner, this, () => () => this.#report(heard, this.#box.value));
  }

  #saveAssignment(previous: unknown): void {
    beforeSlotAssignment(this.#event, this.#box, (log) => {
      log.add(() => {
        // Undoing writes to the raw box, so that no inner wrap transforms the value a second time.
        this.#box.value = previous;
        watched.setRoot(this.#root, previous);
        relinkToOwner(this.accessor);
      });
    });
  }
}
