import type { AttributeRecord } from '../../core/registry/records.js';
import type { Attribute, LookupOptions } from '../../core/types/attribute.js';
import type { Declaration } from '../../core/types/event.js';
import { toKey } from '../../core/utils/guards.js';
import { checkTarget } from './check-target.js';
import { declarationsWith } from './declarations.js';
import { findWithParameters } from './find.js';
import { nearestFinder } from './nearest.js';

/** Creates the look-up methods that every attribute has. */
export function createLookUps(
  record: AttributeRecord,
): Pick<Attribute, 'get' | 'has' | 'parameters' | 'declarations'> {
  const nearest = nearestFinder(record);
  function get(target: object, member?: PropertyKey, options?: LookupOptions): unknown {
    return nearest(get, target, member, options)?.use.data;
  }
  function has(target: object, member?: PropertyKey, options?: LookupOptions): boolean {
    return !!nearest(has, target, member, options);
  }
  function parameters(target: object, member?: PropertyKey, options?: LookupOptions): unknown[] {
    checkTarget(record.name, parameters, target, member, options);
    const found = findWithParameters(target, toKey(member), !!options?.static);
    const data: unknown[] = [];
    // Backwards, so that the first use wins if a parameter has the attribute twice, as in `get`.
    for (const { use } of found.reverse()) {
      if (use.attribute === record && use.index !== undefined) data[use.index] = use.data;
    }
    // Turns the holes, for parameters without the attribute, into `undefined`.
    return Array.from(data);
  }
  function declarations(target?: object): Declaration[] {
    if (target !== undefined) checkTarget(record.name, declarations, target);
    return declarationsWith(record, target);
  }
  return { get, has, parameters, declarations };
}
