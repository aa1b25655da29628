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
    // Defining them all afresh also puts a deleted key back in its place.
    if (Object.isExtensible(object)) {
      for (const key of Reflect.ownKeys(object)) Reflect.deleteProperty(object, key);
    }
    Object.defineProperties(Object.setPrototypeOf(object, prototype), descriptors);
  };
}

/** Returns a function that puts the object back as it is now. What is nested in it is not copied. */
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

/** As `snapshot`, and much cheaper, for a change to just this property. */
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

/** As `snapshot`, for the object and all that is inside it. */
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
