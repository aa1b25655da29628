// Saves an object's state so that a refused change can be undone. Each function returns the undo.

import { unwrap } from 'attribute-handlers';
import { contentsOf } from './contents.js';
import { childrenOf } from './places.js';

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
  const descriptors = Object.getOwnPropertyDescriptors(object);
  const prototype = Object.getPrototypeOf(object);
  return () => {
    // Deleting and redefining all properties also restores the position of a deleted key.
    if (Object.isExtensible(object)) {
      for (const key of Reflect.ownKeys(object)) Reflect.deleteProperty(object, key);
    }
    Object.defineProperties(Object.setPrototypeOf(object, prototype), descriptors);
  };
}

/** Returns a function that restores the object's current state. Nested objects are not saved. */
export function saveState(object: object): () => void {
  if (Array.isArray(object)) return saveArray(object);
  const contents = contentsOf(object);
  if (!contents) return saveAllProperties(object);
  const copy = contents.copy(object);
  const restoreProperties = ArrayBuffer.isView(object) ? undefined : saveAllProperties(object);
  return () => {
    contents.restore(object, copy);
    restoreProperties?.();
  };
}

/** Like `saveState` but much cheaper, for a change to only this property. */
export function saveProperty(object: object, key: PropertyKey): () => void {
  if (Array.isArray(object) && key === 'length') return saveArray(object);
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  const length = Array.isArray(object) ? object.length : undefined;
  return () => {
    if (descriptor) Reflect.defineProperty(object, key, descriptor);
    else Reflect.deleteProperty(object, key);
    if (length !== undefined) Reflect.set(object, 'length', length);
  };
}

/** Like `saveState`, for the object and everything nested in it. */
export function saveDeepState(object: object): () => void {
  const all = new Set([object]);
  for (const each of all) {
    for (const [, part] of childrenOf(each)) all.add(unwrap(part));
  }
  const restorers = Array.from(all, saveState);
  return () => {
    for (const restore of restorers) restore();
  };
}
