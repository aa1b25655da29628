import { shared } from '../../core/global-state.js';
import { callOf } from '../../core/location.js';
import { badTarget } from '../../core/messages.js';
import { unwrap } from '../../core/registry/values.js';
import { isObject } from '../../core/utils/guards.js';
import { traitsOf } from './traits.js';

const marked = /* @__PURE__ */ shared('opaque', () => new WeakSet<object>());

/**
 * Tells deep wraps to return this object without a proxy. Call it before a wrap reads the object.
 *
 * @example
 * const cache = opaque(new Map());
 * console.log(ReadOnly()({ cache }).cache === cache); // true
 */
export function opaque<Value extends object>(value: Value): Value {
  if (!isObject(value)) throw badTarget({ use: callOf('opaque', opaque) }, 'an object');
  marked.add(unwrap(value));
  return value;
}

/**
 * Whether deep wraps return this object without a proxy.
 *
 * @example
 * console.log(isOpaque(new AbortController().signal), isOpaque(new Map())); // true false
 */
export function isOpaque(value: object): boolean {
  const real = unwrap(value);
  return marked.has(real) || traitsOf(Object.getPrototypeOf(real)).isOpaque;
}
