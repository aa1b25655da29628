// Copies of the built-ins whose contents are not properties: to compare them, and to put them back.
type Bytes = ArrayBufferView;

export interface Contents<Value> {
  copy(value: Value): Value;
  /** The contents as a flat list, for comparing. */
  items(value: Value): unknown[];
  restore(value: Value, copy: Value): void;
}

function bytesOf({ buffer, byteOffset, byteLength }: Bytes): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

const MAP: Contents<Map<unknown, unknown>> = {
  copy: (map) => new Map(map),
  items: (map) => [...map.keys(), ...map.values()],
  restore(map, copy) {
    map.clear();
    for (const [key, value] of copy) map.set(key, value);
  },
};

const SET: Contents<Set<unknown>> = {
  copy: (set) => new Set(set),
  items: (set) => [...set],
  restore(set, copy) {
    set.clear();
    for (const value of copy) set.add(value);
  },
};

const DATE: Contents<Date> = {
  copy: (date) => new Date(date),
  items: (date) => [date.getTime()],
  restore: (date, copy) => void date.setTime(copy.getTime()),
};

const VIEW: Contents<Bytes> = {
  copy: (view) =>
    view instanceof DataView
      ? new DataView(bytesOf(view).slice().buffer)
      : Uint8Array.prototype.slice.call(view),
  items: (view) => [...bytesOf(view)],
  restore: (view, copy) => bytesOf(view).set(bytesOf(copy)),
};

const PARAMETERS: Contents<URLSearchParams> = {
  copy: (parameters) => new URLSearchParams(parameters),
  items: (parameters) => [parameters.toString()],
  restore(parameters, copy) {
    for (const key of [...parameters.keys()]) parameters.delete(key);
    for (const [key, value] of copy) parameters.append(key, value);
  },
};

/** How to copy this object's contents, if it is such a built-in. */
export function contentsOf(value: object): Contents<object> | undefined {
  if (value instanceof Map) return MAP;
  if (value instanceof Set) return SET;
  if (value instanceof Date) return DATE;
  if (value instanceof URLSearchParams) return PARAMETERS;
  return ArrayBuffer.isView(value) ? VIEW : undefined;
}
