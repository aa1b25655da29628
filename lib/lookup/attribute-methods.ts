import type { AttributeRecord, DeclarationRecord } from '../registry/records.js';
import type { Attribute, LookupOptions } from '../types/attribute.js';
import type { Declaration } from '../types/event.js';
import { toKey } from '../types/guards.js';
import type { AnyFunction } from '../types/model.js';
import { checkTarget } from './check-target.js';
import { declarationsWith } from './declarations.js';
import { findWithParameters } from './find.js';
import { Nearest } from './nearest.js';

/** The look-ups that every attribute has. */
export function lookUps(
  record: AttributeRecord,
): Pick<Attribute, 'get' | 'has' | 'parameters' | 'declarations'> {
  const finder = new Nearest(record);
  function nearest(
    callee: AnyFunction,
    target: object,
    member?: PropertyKey,
    options?: LookupOptions,
  ): DeclarationRecord | null {
    const key = toKey(member);
    const known = options === undefined ? finder.recall(target, key) : undefined;
    if (known !== undefined) return known;
    checkTarget(record.name, callee, target, member, options);
    return finder.find(target, key, !!options?.static);
  }
  function get(target: object, member?: PropertyKey, options?: LookupOptions): unknown {
    return nearest(get, target, member, options)?.use.data;
  }
  function has(target: object, member?: PropertyKey, options?: LookupOptions): boolean {
    return nearest(has, target, member, options) !== null;
  }
  function parameters(target: object, member?: PropertyKey, options?: LookupOptions): unknown[] {
    checkTarget(record.name, parameters, target, member, options);
    const found = findWithParameters(target, toKey(member), !!options?.static);
    const data: unknown[] = [];
    // Backwards, so that the first of two on one parameter counts, as in `get`.
    for (const { use } of found.reverse()) {
      if (use.attribute === record && use.index !== undefined) data[use.index] = use.data;
    }
    return Array.from(data);
  }
  function declarations(target?: object): Declaration[] {
    if (target !== undefined) checkTarget(record.name, declarations, target);
    return declarationsWith(record, target);
  }
  return { get, has, parameters, declarations };
}
