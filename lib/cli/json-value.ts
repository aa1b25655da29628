const MAX_DEPTH = 70;

/** Shared references can make a small structure print exponentially large. */
const MAX_OBJECTS = 200_000;

function describePrimitive(value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'symbol' || (typeof value === 'number' && !Number.isFinite(value))) {
    return String(value);
  }
  return value ?? null;
}

function describeOpaque(value: object): string | undefined {
  if ('~standard' in value) return '[Schema]';
  if (typeof value === 'function') return `[Function ${value.name || 'anonymous'}]`;
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  return value instanceof RegExp || value instanceof URL || value instanceof Error
    ? String(value)
    : undefined;
}

/** Converts any value to one that JSON can hold, without calling the user's getters or `toJSON`. */
export function toJsonValue(root: unknown): unknown {
  const ancestors = new Set<object>();
  let objectCount = 0;

  function convertParts(value: object): unknown {
    if (Array.isArray(value)) return Array.from(value, convert);
    if (value instanceof Map || value instanceof Set) return [...value].map(convert);
    const properties = Object.entries(Object.getOwnPropertyDescriptors(value));
    return Object.fromEntries(
      properties
        .filter(([, { enumerable }]) => enumerable)
        .map(([key, descriptor]) => [key, descriptor.get ? '[Getter]' : convert(descriptor.value)]),
    );
  }

  function convert(value: unknown): unknown {
    if (Object(value) !== value) return describePrimitive(value);
    const object = value as object;
    if (ancestors.has(object)) return '[Circular]';
    if (ancestors.size >= MAX_DEPTH || ++objectCount > MAX_OBJECTS) return '[Truncated]';
    ancestors.add(object);
    try {
      return describeOpaque(object) ?? convertParts(object);
    } catch {
      return '[Unreadable]';
    } finally {
      ancestors.delete(object);
    }
  }
  return convert(root);
}
