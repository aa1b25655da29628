// Saves an object's state so that a change can be undone. Each function returns the undo.

import { attributesOf, type Scalar, unwrap } from 'attribute-handlers';
import { isMap, isSet } from './built-ins.js';
import { copyContents, restoreContents } from './contents.js';
import { isSame, tryGet } from './properties.js';

type Collection = Map<unknown, unknown> | Set<unknown>;

/**
 * The keys to remove, so that adding the missing ones gives the saved order. The others stay in
 * place, because a loop over a Map or Set meets a key again if it is removed and added back.
 */
function misplacedKeys<Key>(present: Iterable<Key>, saved: Map<Key, unknown>): Key[] {
  const expected = [...saved.keys()];
  const misplaced: Key[] = [];
  let position = 0;
  for (const key of present) {
    if (position < expected.length && Object.is(key, expected[position])) position++;
    else misplaced.push(key);
  }
  return misplaced;
}

// These use the built-in methods, because a subclass may have overridden them.
function methodsOf(collection: Collection): Collection {
  return isMap(collection) ? Map.prototype : Set.prototype;
}

function putEntry(collection: Collection, key: unknown, value: unknown): void {
  if (isMap(collection)) Map.prototype.set.call(collection, key, value);
  else Set.prototype.add.call(collection, key);
}

function saveEntries(collection: Collection): () => void {
  const methods = methodsOf(collection);
  const saved = new Map(methods.entries.call(collection));
  return () => {
    for (const key of misplacedKeys(methods.keys.call(collection), saved)) {
      methods.delete.call(collection, key);
    }
    for (const [key, value] of saved) putEntry(collection, key, value);
  };
}

function saveArray(list: unknown[]): () => void {
  // `concat` keeps the holes, and does not run a subclass's constructor.
  const copy = ([] as unknown[]).concat(list);
  return () => {
    Reflect.set(list, 'length', copy.length);
    for (let index = 0; index < copy.length; index++) {
      if (!(index in copy)) Reflect.deleteProperty(list, index);
      else if (!(index in list) || !Object.is(list[index], copy[index])) list[index] = copy[index];
    }
  };
}

function saveAllProperties(object: object): () => void {
  const saved = new Map<PropertyKey, PropertyDescriptor>();
  for (const key of Reflect.ownKeys(object)) {
    saved.set(key, Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor);
  }
  const prototype = Object.getPrototypeOf(object);
  return () => {
    if (Object.isExtensible(object)) {
      for (const key of misplacedKeys(Reflect.ownKeys(object), saved)) {
        Reflect.deleteProperty(object, key);
      }
    }
    Reflect.setPrototypeOf(object, prototype);
    for (const [key, descriptor] of saved) Reflect.defineProperty(object, key, descriptor);
  };
}

function saveContents(object: object): (() => void) | undefined {
  if (isMap(object) || isSet(object)) return saveEntries(object);
  const copy = copyContents(object);
  return copy && (() => restoreContents(object, copy));
}

/** Returns a function that restores the object's current state. Nested objects are not saved. */
export function saveState(object: object): () => void {
  if (Array.isArray(object)) return saveArray(object);
  const restoreBuiltIn = saveContents(object);
  const restoreProperties = ArrayBuffer.isView(object) ? undefined : saveAllProperties(object);
  return () => {
    restoreBuiltIn?.();
    restoreProperties?.();
  };
}

/** Like `saveState` but much cheaper, for a write to only the property with this descriptor. */
export function saveProperty(
  object: object,
  key: PropertyKey,
  descriptor: PropertyDescriptor | undefined,
): () => void {
  const length = Array.isArray(object) ? object.length : undefined;
  return () => {
    if (descriptor) Reflect.defineProperty(object, key, descriptor);
    else Reflect.deleteProperty(object, key);
    if (length !== undefined) Reflect.set(object, 'length', length);
  };
}

/** Like `saveState` but much cheaper, for adding or setting only this key. */
export function saveEntry(collection: Collection, key: unknown): () => void {
  const methods = methodsOf(collection);
  if (!methods.has.call(collection, key)) return () => methods.delete.call(collection, key);
  const value = isMap(collection) ? Map.prototype.get.call(collection, key) : key;
  return () => putEntry(collection, key, value);
}

/** The raw boxes of an instance's accessor. It has none unless it has attributes. */
function boxesOf(object: object, key: PropertyKey): Scalar[] {
  try {
    return attributesOf(object, key)
      .filter(({ kind, type, instance }) => kind === 'accessor' && type === 'SCALAR' && instance)
      .map(({ referent }) => unwrap(referent as Scalar));
  } catch {
    // A class that is not ready for look-ups can still be written to.
    return [];
  }
}

/** For an accessor with attributes. The undo writes to its raw box, so that no wrap sees it. */
export function saveBoxes(object: object, key: PropertyKey): () => void {
  const saved = new Map(boxesOf(object, key).map((box) => [box, tryGet(box, 'value')]));
  return () => {
    for (const [box, previous] of saved) {
      if (!isSame(tryGet(box, 'value'), previous)) box.value = previous;
    }
  };
}
