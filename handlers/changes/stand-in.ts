// Puts a copy in a collection's place for the length of a check. Unlike pretend-removal.ts, that also
// works for a schema that reads the internal slots, as `structuredClone` does.

import { unwrap } from 'attribute-handlers';
import { isMap } from './built-ins.js';
import { childrenOf } from './places.js';
import type { UndoLog } from './undo-log.js';
import { validated } from './validators.js';

export type Collection = Map<unknown, unknown> | Set<unknown>;

export function copyOf(real: Collection): Collection {
  const copy = isMap(real) ? new Map(real) : new Set(real);
  Object.setPrototypeOf(copy, Object.getPrototypeOf(real));
  return Object.defineProperties(copy, Object.getOwnPropertyDescriptors(real));
}

function putAt(log: UndoLog, holder: object, key: unknown, copy: Collection): boolean {
  if (isMap(holder) && Map.prototype.has.call(holder, key)) {
    const previous = Map.prototype.get.call(holder, key);
    log.add(() => Map.prototype.set.call(holder, key, previous));
    Map.prototype.set.call(holder, key, copy);
    return true;
  }
  if (typeof key !== 'string' && typeof key !== 'symbol') return false;
  const own = Object.getOwnPropertyDescriptor(holder, key);
  if (!own?.writable) return false;
  log.saveValue(holder, key, own.value, copy);
  return Reflect.set(holder, key, copy);
}

/** Returns whether the copy has taken every place. A frozen holder or an accessor prevents that. */
export function standIn(log: UndoLog, real: Collection, copy: Collection): boolean {
  let isEverywhere = true;
  for (const holder of new Set(validated.holdersOf(real))) {
    const places = [...childrenOf(holder, false)].filter(([, part]) => unwrap(part) === real);
    if (!places.length) isEverywhere = false;
    for (const [place] of places) {
      if (!putAt(log, holder, place, copy)) isEverywhere = false;
    }
  }
  return isEverywhere;
}
