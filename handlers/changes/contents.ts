// Copies and restores the built-ins whose contents are not properties, such as a Map or a Date.
import { isDate, isMap, isSet } from './built-ins.js';

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Whether the object is one of the built-ins whose contents can be copied. */
export function hasContents(value: object): boolean {
  const isCollection = isMap(value) || isSet(value) || value instanceof URLSearchParams;
  return isCollection || isDate(value) || ArrayBuffer.isView(value);
}

/** `undefined` for an object without such contents. */
export function copyContents(value: object): object | undefined {
  if (isMap(value)) return new Map(value);
  if (isSet(value)) return new Set(value);
  if (isDate(value)) return new Date(value);
  if (value instanceof URLSearchParams) return new URLSearchParams(value);
  if (!ArrayBuffer.isView(value)) return undefined;
  return 'length' in value
    ? Uint8Array.prototype.slice.call(value)
    : new DataView(bytesOf(value).slice().buffer);
}

/** Not for a Map or a Set, which saved-state.ts restores key by key. */
export function restoreContents(value: object, copy: object): void {
  if (isDate(value)) value.setTime((copy as Date).getTime());
  else if (ArrayBuffer.isView(value)) bytesOf(value).set(bytesOf(copy as ArrayBufferView));
  else if (value instanceof URLSearchParams) {
    for (const key of [...value.keys()]) value.delete(key);
    for (const [key, each] of copy as URLSearchParams) value.append(key, each);
  }
}

function partsOf(value: object): unknown[] {
  if (isDate(value)) return [value.getTime()];
  if (ArrayBuffer.isView(value)) return [...bytesOf(value)];
  return [...(value as Map<unknown, unknown>).entries()].flat();
}

export function hasSameItems(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((item, position) => Object.is(item, b[position]));
}

/** Compares one of the built-ins above with a copy of it. */
export function hasSameContents(value: object, copy: object): boolean {
  return hasSameItems(partsOf(value), partsOf(copy));
}
