import { callOf } from '../errors/call-of.js';
import { BOOLEAN, checkOptions, isKey, isObject } from '../errors/check-options.js';
import { badTarget } from '../errors/messages.js';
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
  // Capturing the caller is the costly part, so the one valid shape goes without it.
  if (options === undefined || (options as { static?: unknown } | null)?.static === true) return;
  checkOptions(callOf(name, callee), options, { static: BOOLEAN });
}
