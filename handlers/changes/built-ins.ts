// Type guards for built-ins, which also recognise objects from another realm.

function inheritsTag(tag: string, value: object): boolean {
  for (let each = Object.getPrototypeOf(value); each; each = Object.getPrototypeOf(each)) {
    if (Object.getOwnPropertyDescriptor(each, Symbol.toStringTag)?.value === tag) return true;
  }
  return false;
}

export function isMap(value: object): value is Map<unknown, unknown> {
  return value instanceof Map || (!(value instanceof Object) && inheritsTag('Map', value));
}

export function isSet(value: object): value is Set<unknown> {
  return value instanceof Set || (!(value instanceof Object) && inheritsTag('Set', value));
}

export function isWeakCollection(
  value: object,
): value is WeakMap<object, unknown> | WeakSet<object> {
  return inheritsTag('WeakMap', value) || inheritsTag('WeakSet', value);
}

export function isEntryList(value: object): value is Iterable<[string, unknown]> {
  return inheritsTag('Headers', value) || inheritsTag('FormData', value);
}

export function isDate(value: object): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}

/** Whether a subclass overrides the method, which may then touch any key. */
export function isOverridden(real: object, method: PropertyKey): boolean {
  const prototype = Object.getPrototypeOf(real);
  if (prototype === Map.prototype || prototype === Set.prototype) return false;
  return !String(Reflect.get(real, method)).includes('[native code]');
}
