// What `Watch` remembers of an object while methods run against it, to find their changes afterwards.

import type { Scalar } from 'attribute-handlers';
import { currentUndoLog } from './journal.js';
import { changedKeys, isSame, ownValues } from './properties.js';
import { addRunningCall, type RunningCall, removeRunningCall } from './running-calls.js';

type OnChange = (real: object, key: PropertyKey, previous: unknown, value: unknown) => void;

export const watchedCalls = /* @__PURE__ */ new Map<object, WatchedCalls>();

/** All the calls that are running against one real object. */
export class WatchedCalls implements RunningCall {
  count = 0;
  /** The keys of the setters among the calls. Each is reported when its setter returns. */
  readonly #setterKeys = new Set<PropertyKey | undefined>();
  /** The object's properties as last reported. */
  values: Map<PropertyKey, unknown>;
  /** The guarded accessors that have been assigned since they were last reported. */
  #assigned = new Map<PropertyKey, { box: Scalar; previous: unknown }>();

  constructor(
    readonly real: object,
    readonly report: OnChange,
  ) {
    this.values = ownValues(real);
    // An async method outlives a failed batch, and must not report the undoing as its own change.
    currentUndoLog()?.addLast(() => {
      this.values = ownValues(real);
      this.#assigned.clear();
    });
  }

  begin(setterKey?: PropertyKey): void {
    this.#setterKeys.add(setterKey);
    this.count++;
    watchedCalls.set(this.real, this);
    addRunningCall(this);
  }

  end(setterKey?: PropertyKey): void {
    this.#setterKeys.delete(setterKey);
    if (--this.count) return;
    watchedCalls.delete(this.real);
    removeRunningCall(this);
  }

  beforeAssignment(key: PropertyKey, box: Scalar): void {
    if (!this.#assigned.has(key)) this.#assigned.set(key, { box, previous: box.value });
  }

  /** Notes that the property's present value needs no further report. */
  markReported(key: PropertyKey): void {
    const [values, assigned] = [this.values, this.#assigned];
    const undo = currentUndoLog();
    if (undo) {
      undo.add(() => {
        this.values = values;
        this.#assigned = assigned;
      });
      this.values = new Map(values);
      this.#assigned = new Map(assigned);
    }
    const own = Object.getOwnPropertyDescriptor(this.real, key);
    if (own && 'value' in own) this.values.set(key, own.value);
    else this.values.delete(key);
    this.#assigned.delete(key);
  }

  /** Reports each unreported change. */
  findChanges(): void {
    const now = ownValues(this.real);
    for (const key of changedKeys(this.values, now)) {
      this.report(this.real, key, this.values.get(key), now.get(key));
    }
    this.reportAccessors();
  }

  reportAccessors(): void {
    for (const key of [...this.#assigned.keys()]) this.reportAssigned(key);
  }

  reportAssigned(key: PropertyKey): void {
    const assigned = this.#assigned.get(key);
    if (!assigned || this.#setterKeys.has(key)) return;
    if (isSame(assigned.box.value, assigned.previous)) return;
    this.report(this.real, key, assigned.previous, assigned.box.value);
  }
}
