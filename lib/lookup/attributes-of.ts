import type { LookupOptions } from '../types/attribute.js';
import type { Declaration } from '../types/event.js';
import type { Key } from '../types/model.js';
import { checkTarget } from './check-target.js';
import { toEntries } from './entries.js';
import { find } from './find.js';

/**
 * The declarations on a class, instance, function or object, or on one member, in dispatch order.
 *
 * @example
 * const Role = ATTR({ name: 'Role', phases: [] });
 * const purge = Role('admin')(() => {});
 * console.log(attributesOf(purge)[0]?.data); // [ 'admin' ]
 */
export function attributesOf(target: object, member?: Key, options?: LookupOptions): Declaration[] {
  checkTarget('attributesOf', attributesOf, target, member, options);
  return toEntries(find(target, member, !!options?.static), target);
}
