// What `Watch` remembers of an object while methods run against it, to find their changes afterwards.

import type { Scalar } from 'attribute-handlers';
import { currentUndoLog, type Transaction } from './journal.js';
import { changedKeys, isSame, ownValues } from './properties.js';
import { addRunningCall, type RunningCall, removeRunningCall } from './running-calls.js';

type OnChange = (real: object, key: PropertyKey, previous: unknown, value: unknown) => void;

export const watchedCalls = /* @__PURE__ */ new Map<object, WatchedCalls>();

/** All the calls that are running against one real object. */
export class WatchedCalls implements RunningCall {
  #count = 0;
  /** How many of the calls were running when the present batch began. */
  #countAtBatch = 0;
  /** The object's properties as last reported. */
  #values: Map<PropertyKey, unknown>;
  /** The guarded accessors that have been assigned since they were last reported. */
  #assigned = new Map<PropertyKey, { box: Scalar; previous: unknown }>();

  constructor(
    readonly real: object,
    private readonly report: OnChange,
  ) {
    this.#values = ownValues(real);
    // An async method outlives a failed batch, and must not report the undoing as its own change.
    currentUndoLog()?.addLast(() => {
      this.#values = ownValues(real);
      this.#assigned.clear();
    });
  }

  begin(): void {
    this.#count++;
    watchedCalls.set(this.real, this);
    addRunningCall(this);
  }

  end(): void {
    if (--this.#count) return;
    watchedCalls.delete(this.real);
    removeRunningCall(this);
  }

  beforeAssignment(key: PropertyKey, box: Scalar): void {
    if (!this.#assigned.has(key)) this.#assigned.set(key, { box, previous: box.value });
  }

  afterAssignment(key: PropertyKey): void {
    // This keeps the order of a batch's writes. A call that began inside it reports for itself.
    if (this.#count === this.#countAtBatch) this.#reportAssigned(key);
  }

  /** The call returns only after the batch, too late for the batch's writes to be heard together. */
  joinBatch({ undo }: Transaction): () => void {
    const before = ownValues(this.real);
    const outerCount = this.#countAtBatch;
    const leave = (): void => {
      this.#countAtBatch = outerCount;
    };
    this.#countAtBatch = this.#count;
    undo.add(leave);
    return () => {
      leave();
      const now = ownValues(this.real);
      const written = new Set(changedKeys(before, now));
      for (const key of changedKeys(this.#values, now)) {
        if (written.has(key)) this.report(this.real, key, this.#values.get(key), now.get(key));
      }
    };
  }

  /** Notes that the property's present value needs no further report. */
  markReported(key: PropertyKey): void {
    const [values, assigned] = [this.#values, this.#assigned];
    const undo = currentUndoLog();
    if (undo) {
      undo.add(() => {
        this.#values = values;
        this.#assigned = assigned;
      });
      this.#values = new Map(values);
      this.#assigned = new Map(assigned);
    }
    const own = Object.getOwnPropertyDescriptor(this.real, key);
    if (own && 'value' in own) this.#values.set(key, own.value);
    else this.#values.delete(key);
    this.#assigned.delete(key);
  }

  /** Reports each unreported change, except to the accessor whose setter is running. */
  findChanges(setterKey?: PropertyKey): void {
    const now = ownValues(this.real);
    for (const key of changedKeys(this.#values, now)) {
      this.report(this.real, key, this.#values.get(key), now.get(key));
    }
    for (const key of [...this.#assigned.keys()]) {
      if (key !== setterKey) this.#reportAssigned(key);
    }
  }

  #reportAssigned(key: PropertyKey): void {
    const assigned = this.#assigned.get(key);
    if (!assigned || isSame(assigned.box.value, assigned.previous)) return;
    this.report(this.real, key, assigned.previous, assigned.box.value);
  }
}
