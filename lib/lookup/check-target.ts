import { badTarget } from '../errors/messages.js';
import { callOf } from '../location/call-of.js';
import { BOOLEAN, checkOptions } from '../options/rules.js';
import { isKey, isObject } from '../types/guards.js';
import type { AnyFunction } from '../types/model.js';

export function checkTarget(
  name: string,
  callee: AnyFunction,
  target: unknown,
  member?: unknown,
  options?: unknown,
): void {
  if (!isObject(target) || (member !== undefined && !isKey(member))) {
    const expected = "a class, instance, function or object and, if any, a member's key";
    throw badTarget({ use: callOf(name, callee) }, expected);
  }
  // Capturing the caller costs more than the look-up, so the usual `{ static: true }` goes without it.
  if (options === undefined || (options as { static?: unknown } | null)?.static === true) return;
  checkOptions(callOf(name, callee), options, { static: BOOLEAN });
}
