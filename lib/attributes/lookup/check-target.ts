import { callOf } from '../../core/location.js';
import { badTarget } from '../../core/messages.js';
import { BOOLEAN, checkOptions } from '../../core/options.js';
import type { AnyFunction } from '../../core/types/model.js';
import { isKey, isObject } from '../../core/utils/guards.js';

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
  // Capturing the call site costs more than the look-up, so skip it for the usual
  // `{ static: true }`.
  if (options === undefined || (options as { static?: unknown } | null)?.static === true) return;
  checkOptions(callOf(name, callee), options, { static: BOOLEAN });
}
