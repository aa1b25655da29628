import { unwrap } from 'attribute-handlers';

/** Whether a write is meant for an object that merely inherits from the wrapped one. */
export function isForHeir(target: object, receiver: unknown): boolean {
  return unwrap(receiver) !== unwrap(target);
}

/** A property's value before a write. A getter may throw until its setter has been called. */
export function peek(real: object, key: PropertyKey): unknown {
  try {
    return Reflect.get(real, key);
  } catch {
    return undefined;
  }
}
