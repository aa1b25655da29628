// Copies and restores the built-ins whose contents are not properties, such as a Map or a Date.
import { isDate, isMap, isSet } from './built-ins.js';

type Bytes = ArrayBufferView;

interface Contents<Value> {
  copy(value: Value): Value;
  /** A Map and a Set have none, because saved-state.ts restores them key by key. */
  restore?(value: Value, copy: Value): void;
}

export function bytesOf({ buffer, byteOffset, byteLength }: Bytes): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

const MAP: Contents<Map<unknown, unknown>> = { copy: (map) => new Map(map) };

const SET: Contents<Set<unknown>> = { copy: (set) => new Set(set) };

const DATE: Contents<Date> = {
  copy: (date) => new Date(date),
  restore: (date, copy) => void date.setTime(copy.getTime()),
};

const VIEW: Contents<Bytes> = {
  copy: (view) =>
    'length' in view
      ? Uint8Array.prototype.slice.call(view)
      : new DataView(bytesOf(view).slice().buffer),
  restore: (view, copy) => bytesOf(view).set(bytesOf(copy)),
};

const SEARCH_PARAMS: Contents<URLSearchParams> = {
  copy: (parameters) => new URLSearchParams(parameters),
  restore(parameters, copy) {
    for (const key of [...parameters.keys()]) parameters.delete(key);
    for (const [key, value] of copy) parameters.append(key, value);
  },
};

/**
 * How to copy and restore this object's contents, or `undefined` if it is none of the built-ins
 * above.
 */
export function contentsOf(value: object): Contents<object> | undefined {
  if (isMap(value)) return MAP;
  if (isSet(value)) return SET;
  if (isDate(value)) return DATE;
  if (value instanceof URLSearchParams) return SEARCH_PARAMS;
  return ArrayBuffer.isView(value) ? VIEW : undefined;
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
