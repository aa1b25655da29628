// Gives `Watch` the `previous` value of a collection or buffer. A copy at each change would be slow
// for a large value, so a change only records how to undo it, and the copy is made on demand.

import { unwrap } from 'attribute-handlers';
import { isEntryList, isMap, isOverridden, isSet, isWeakCollection } from './built-ins.js';
import { bytesOf, copyContents, hasSameContents, hasSameItems } from './contents.js';
import { currentUndoLog } from './journal.js';

/**
 * A step links only to later steps, so it is garbage-collected once no change refers to it or to an
 * earlier step.
 */
interface UndoStep<Copy> {
  undo(copy: Copy): void;
  later?: UndoStep<Copy>;
}

/** A function that builds the value from before a change, or `undefined` if nothing changed. */
type GetPrevious = (() => unknown) | undefined;

const latestSteps = new WeakMap<object, UndoStep<never>>();

/**
 * Records how to undo a change. Returns a function that rewinds a current copy to before that
 * change.
 */
function recordUndo<Copy>(real: object, undo: (copy: Copy) => void): (copy: Copy) => Copy {
  const step: UndoStep<Copy> = { undo };
  const latest = latestSteps.get(real);
  if (latest) latest.later = step;
  latestSteps.set(real, step);
  return (copy) => {
    const steps: UndoStep<Copy>[] = [];
    for (let each: UndoStep<Copy> | undefined = step; each; each = each.later) steps.push(each);
    for (const each of steps.reverse()) each.undo(copy);
    return copy;
  };
}

type Collection = Map<unknown, unknown> | Set<unknown>;
type Ranked = Map<unknown, { value: unknown; rank: number }>;

/**
 * The insertion order of each collection's keys, so that undoing a delete restores the key's
 * position.
 */
const ranks = new WeakMap<object, Map<unknown, number>>();
let lastRank = 0;

function ranksOf(real: Collection): Map<unknown, number> {
  const known = ranks.get(real) ?? new Map(Array.from(real.keys(), (key) => [key, ++lastRank]));
  ranks.set(real, known);
  return known;
}

function rankedEntries(real: Collection, keys: Iterable<unknown>): Ranked {
  const order = ranksOf(real);
  const isKeyed = isMap(real);
  const entries: Ranked = new Map();
  for (const key of keys) {
    const value = isKeyed ? Map.prototype.get.call(real, key) : key;
    if (real.has(key)) entries.set(key, { value, rank: order.get(key) ?? ++lastRank });
  }
  return entries;
}

function replaceRanks(real: Collection, removed: Ranked, added: Ranked): void {
  const order = ranksOf(real);
  for (const key of removed.keys()) order.delete(key);
  for (const [key, { rank }] of added) order.set(key, rank);
}

function isUnchanged(before: Ranked, after: Ranked): boolean {
  if (before.size !== after.size) return false;
  for (const [key, { value }] of before) {
    if (!after.has(key) || !Object.is(unwrap(value), unwrap(after.get(key)?.value))) return false;
  }
  return true;
}

function recordInCollection(
  real: Collection,
  method: PropertyKey,
  key: unknown,
  change: () => void,
): GetPrevious {
  const mayTouchAll = method === 'clear' || isOverridden(real, method);
  const touched = (): Ranked => rankedEntries(real, mayTouchAll ? real.keys() : [key]);
  const before = touched();
  change();
  const after = touched();
  if (isUnchanged(before, after)) return undefined;
  replaceRanks(real, before, after);
  // The step below can stay after a failed batch: it only leads to the state that was put back.
  currentUndoLog()?.add(() => replaceRanks(real, after, before));
  const rewind = recordUndo<Ranked>(real, (copy) => {
    for (const each of after.keys()) copy.delete(each);
    for (const [each, entry] of before) copy.set(each, entry);
  });
  return () => {
    const earlier = rewind(rankedEntries(real, real.keys()));
    const entries = [...earlier].sort(([, a], [, b]) => a.rank - b.rank);
    return isMap(real)
      ? new Map(entries.map(([each, { value }]) => [each, value]))
      : new Set(entries.map(([each]) => each));
  };
}

/** The byte range that a method may write to. It may be too wide, and is the whole view if unknown. */
function writtenRange(
  view: ArrayBufferView,
  method: PropertyKey,
  args: unknown[],
): [start: number, length: number] {
  const [first, second, third] = args;
  const width = (view as Uint8Array).BYTES_PER_ELEMENT ?? 1;
  const at = (position: unknown, count: number): [number, number] => {
    const isPlain = Number.isInteger(position) && (position as number) >= 0 && count >= 0;
    return isPlain ? [(position as number) * width, count * width] : [0, view.byteLength];
  };
  const name = String(method);
  // A Buffer's `writeInt32LE(value, offset)` and its like, and a DataView's `setInt32(offset, value)`.
  if (/^write./.test(name)) return at(second ?? 0, 8);
  if (/^set[A-Z]/.test(name) && !('length' in view)) return at(first, 8);
  if (name === 'set') return at(second ?? 0, (first as ArrayLike<unknown>)?.length);
  if (name === 'write') {
    // No encoding takes more than four bytes for a character.
    return at(typeof second === 'number' ? second : 0, 4 * String(first).length);
  }
  if (name === 'fill' && typeof third === 'number') return at(second, third - (second as number));
  return /^\d+$/.test(name) ? at(Number(name), 1) : [0, view.byteLength];
}

function recordInView(
  view: ArrayBufferView,
  method: PropertyKey,
  args: unknown[],
  change: () => void,
): GetPrevious {
  const [start, length] = writtenRange(view, method, args);
  const touched = bytesOf(view).subarray(start, start + length);
  const before = touched.slice();
  change();
  if (before.every((byte, position) => byte === touched[position])) return undefined;
  const rewind = recordUndo<ArrayBufferView>(view, (copy) => bytesOf(copy).set(before, start));
  return () => rewind(copyContents(view) as ArrayBufferView);
}

/**
 * For weak collections, `Headers` and `FormData`, which have no `previous`. `read` returns all that
 * the change may touch, to detect whether anything changed.
 */
function recordByReading(read: () => unknown[], change: () => void): GetPrevious {
  const before = read();
  change();
  return hasSameItems(before, read()) ? undefined : () => undefined;
}

/** For a small built-in, such as a Date, or one whose contents cannot be read at all. */
function recordByCopy(real: object, change: () => void): GetPrevious {
  const previous = copyContents(real);
  change();
  return previous && hasSameContents(real, previous) ? undefined : () => previous;
}

/**
 * Calls `change`, and records its effect. `method` is a built-in mutator's name, or the index
 * written to.
 */
export function recordChange(
  real: object,
  method: PropertyKey,
  args: unknown[],
  change: () => void,
): GetPrevious {
  if (isMap(real) || isSet(real)) return recordInCollection(real, method, args[0], change);
  if (isWeakCollection(real) && !isOverridden(real, method)) {
    const key = args[0] as object;
    return recordByReading(() => [real.has(key), 'get' in real && unwrap(real.get(key))], change);
  }
  if (isEntryList(real)) return recordByReading(() => [...real].flat(), change);
  if (ArrayBuffer.isView(real)) return recordInView(real, method, args, change);
  return recordByCopy(real, change);
}
