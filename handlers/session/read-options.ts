import type { AnyFunction } from 'attribute-handlers';
import { applyRule, type Rule } from '../schemas/rules.js';
import { badOptions } from './messages.js';

export function readOptions<Options>(
  callee: AnyFunction,
  rule: Rule<Options>,
  given: unknown,
): Options {
  const result = applyRule(rule, given);
  if (result.issues) throw badOptions(callee, result.issues);
  return result.value;
}
