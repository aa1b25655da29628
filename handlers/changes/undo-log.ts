// Saves what each write is about to replace, so that a dry run, a refused method or a failed
// `batch` can be taken back. Undoing writes to the real objects, so no wrap sees it.

import { unwrap } from 'attribute-handlers';
import { isMap, isOverridden, isSet } from './built-ins.js';
import { hasContents } from './contents.js';
import type { Holders } from './holders.js';
import { childrenOf, isGuardable } from './places.js';
import { isSame, tryGet } from './properties.js';
import { saveBoxes, saveEntry, saveProperty, saveState } from './saved-state.js';
import { Stack } from './stack.js';

/** Makes the error for a change that could not be taken back. `action` completes "cannot ...". */
export type UndoError = (action: string) => Error;

/** For each object that has been saved as a whole, the position of its step in the log. */
type Positions = Map<object, number>;

/** Whether the definition makes a property non-configurable, or a non-configurable one read-only. */
function locks(present: PropertyDescriptor | undefined, given: PropertyDescriptor): boolean {
  if (!present) return !given.configurable;
  if (present.configurable) return given.configurable === false;
  return !!present.writable && given.writable === false;
}

export class UndoLog {
  /**
   * A step is a function or, for the most common write, three entries: the previous value, the key
   * and the object. With an object for each write, a large batch would keep the collector busy.
   */
  readonly #steps = new Stack();
  /** Where the steps of the innermost `attempt` begin. */
  #start = 0;
  #copied: Positions | undefined;
  #copiedDeeply: Positions | undefined;
  /** While undoing: the steps that wait until all others have run. */
  #lastSteps: (() => void)[] | undefined;

  /**
   * `holders` are told of each object that undoing puts back into another. Without `undoError`, a
   * change that cannot be undone is let through.
   */
  constructor(
    private readonly holders: Iterable<Holders<unknown>>,
    private readonly undoError?: UndoError,
  ) {}

  add(step: () => void): void {
    this.#steps.push(step);
  }

  /** Adds a step that has to see the state as it is when all other steps have run. */
  addLast(step: () => void): void {
    this.add(() => this.#lastSteps?.push(step));
  }

  /** Runs `work`, and takes back the steps that it has added if it throws. */
  attempt<Result>(work: () => Result): Result {
    const outerStart = this.#start;
    this.#start = this.#steps.size;
    try {
      return work();
    } catch (error) {
      this.rollBack();
      throw error;
    } finally {
      this.#start = outerStart;
    }
  }

  /** Takes back the innermost `attempt`, or else everything. */
  rollBack(): void {
    const outerLastSteps = this.#lastSteps;
    const lastSteps: (() => void)[] = [];
    this.#lastSteps = lastSteps;
    // A setter that a step calls may add steps of its own, which this loop takes back too.
    while (this.#steps.size > this.#start) {
      this.#copied = undefined;
      this.#copiedDeeply = undefined;
      try {
        this.#undoLastStep();
      } catch {
        // A setter has refused its earlier value. The other steps must still run.
      }
    }
    this.#lastSteps = outerLastSteps;
    for (const step of lastSteps) {
      try {
        step();
      } catch {
        // A listener's error must not replace the one that caused the undoing.
      }
    }
  }

  hasSavedDeeply(real: object): boolean {
    return !!this.#copiedDeeply?.has(real);
  }

  /** Whether both logs have saved some object deeply. */
  overlaps(other: UndoLog): boolean {
    return [...(this.#copiedDeeply?.keys() ?? [])].some((real) => other.hasSavedDeeply(real));
  }

  /** Before `value` replaces `previous` in a writable own property, other than an array's length. */
  saveValue(real: object, key: PropertyKey, previous: unknown, value: unknown): void {
    this.#steps.push(previous);
    this.#steps.push(key);
    this.#steps.push(real);
    this.#saveIncoming(real, value);
  }

  /** Before `value` is stored in any data property, which may be new. */
  saveWrite(real: object, key: PropertyKey, value: unknown): void {
    if (key === 'length' && Array.isArray(real) && value !== undefined) {
      const kept = typeof value === 'number' ? Math.max(0, Math.floor(value)) : 0;
      for (let index = kept; index < real.length; index++) this.saveRemoval(real, `${index}`);
    }
    this.#saveProperty(real, key);
    this.#saveIncoming(real, value);
  }

  saveRemoval(real: object, key: PropertyKey): void {
    if (!Object.getOwnPropertyDescriptor(real, key)?.configurable) return;
    if (!Object.isExtensible(real)) {
      this.#refuse(`remove ${String(key)} from a non-extensible object`);
    }
    // Only a copy of the whole object has the key's position. An array's indexes sort themselves.
    if (Array.isArray(real)) this.#saveProperty(real, key);
    else this.#saveWhole(real);
  }

  /** Before a setter runs. Private state can only be put back by calling the setter again. */
  saveSetter(real: object, key: PropertyKey, value: unknown): void {
    this.saveDeeply(real);
    this.#saveIncoming(real, value);
    // Two setters that assign each other would otherwise undo each other for ever.
    if (this.#lastSteps) return;
    const previous = tryGet(real, key);
    const restoreBoxes = saveBoxes(real, key);
    this.add(() => {
      restoreBoxes();
      // An accessor with attributes is back by now, and its wraps must not transform the value again.
      if (!isSame(tryGet(real, key), previous)) Reflect.set(real, key, previous);
      this.#relink(real, key, previous);
    });
  }

  /** Before a method runs against the real object. It also gets guarded arguments unwrapped. */
  saveCall(real: object, args: unknown[]): void {
    this.saveDeeply(real);
    for (const arg of args) {
      if (isGuardable(arg) && unwrap(arg) !== arg) this.saveDeeply(unwrap(arg));
    }
  }

  /** Before a built-in method changes its object through the proxy. */
  saveMutation(real: object, method: PropertyKey, args: unknown[]): void {
    if (Array.isArray(real)) {
      // An array's methods are saved write by write, but a subclass's may run on the real array.
      if (Object.getPrototypeOf(real) !== Array.prototype) this.#saveWhole(real);
    } else if (!hasContents(real)) {
      const kind = Object.prototype.toString.call(real).slice('[object '.length, -1);
      this.#refuse(`call ${String(method)}() of a ${kind}`);
    } else if ((isMap(real) || isSet(real)) && !isOverridden(real, method)) {
      const removes = method === 'clear' || (method === 'delete' && real.has(args[0]));
      if (removes) this.#saveWhole(real);
      else this.#saveEntry(real, args[0]);
    } else this.#saveWhole(real);
    for (const arg of args) this.#saveIncoming(real, arg);
  }

  /** Saves the public data of an object, and of all that is nested in it. */
  saveDeeply(real: object): void {
    this.#copiedDeeply ??= new Map();
    const queue = [real];
    for (const each of queue) {
      if (!this.#saveOnce(each, this.#copiedDeeply)) continue;
      for (const [, part] of childrenOf(each, true)) queue.push(unwrap(part));
    }
  }

  refuseLocking(real: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
    const present = Object.getOwnPropertyDescriptor(real, key);
    if (locks(present, descriptor)) this.#refuse(`lock the property ${String(key)}`);
  }

  refuseFreezing(real: object): void {
    if (Object.isExtensible(real)) this.#refuse('freeze or seal an object');
  }

  refuseNewPrototype(real: object, prototype: object | null): void {
    if (Object.getPrototypeOf(real) !== prototype) this.#refuse('change a prototype');
  }

  #undoLastStep(): void {
    const last = this.#steps.pop() as object;
    if (typeof last === 'function') {
      last();
      return;
    }
    const key = this.#steps.pop() as PropertyKey;
    const previous = this.#steps.pop();
    Reflect.set(last, key, previous);
    this.#relink(last, key, previous);
  }

  #relink(real: object, key: PropertyKey, value: unknown): void {
    for (const each of this.holders) each.restored(real, key, value);
  }

  #refuse(action: string): void {
    if (this.undoError) throw this.undoError(action);
  }

  #saveProperty(real: object, key: PropertyKey): void {
    const descriptor = Object.getOwnPropertyDescriptor(real, key);
    const restore = saveProperty(real, key, descriptor);
    this.add(() => {
      restore();
      this.#relink(real, key, descriptor?.value);
    });
  }

  #saveEntry(real: Map<unknown, unknown> | Set<unknown>, key: unknown): void {
    const restore = saveEntry(real, key);
    this.add(() => {
      restore();
      for (const each of this.holders) each.afterMutate(real, key, undefined);
    });
  }

  #saveWhole(real: object): void {
    this.#copied ??= new Map();
    this.#saveOnce(real, this.#copied);
  }

  /** Saves an object unless the innermost `attempt` has done so. Returns whether it saved it. */
  #saveOnce(real: object, positions: Positions): boolean {
    if ((positions.get(real) ?? -1) >= this.#start) return false;
    positions.set(real, this.#steps.size);
    const restore = saveState(real);
    this.add(() => {
      restore();
      for (const each of this.holders) each.relink(real);
    });
    return true;
  }

  /** `saveDeeply` does not enter an object twice, so it would miss what is put there afterwards. */
  #saveIncoming(holder: object, value: unknown): void {
    if (this.hasSavedDeeply(holder) && isGuardable(value)) this.saveDeeply(unwrap(value));
  }
}
