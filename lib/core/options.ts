import type { Origin } from './location.js';
import { badOption, unknownWord } from './messages.js';
import type { Shape } from './types/shape.js';
import { LONGEST_TIMER } from './utils/guards.js';

/** A test for an option's value, and a description of the valid values for the error message. */
export type Rule = readonly [passes: (value: unknown) => boolean, expected: string];

export const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
export const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
export const NAME: Rule = [(value) => typeof value === 'string' && !!value, 'a non-empty string'];
export const NUMBER: Rule = [
  (value) => typeof value === 'number' && !Number.isNaN(value),
  'a number',
];
export const MILLISECONDS: Rule = [
  (value) => typeof value === 'number' && value > 0 && value <= LONGEST_TIMER,
  `a number of milliseconds from 1 to ${LONGEST_TIMER}`,
];

export function checkValue(call: Origin, what: string, value: unknown, rule: Rule): void {
  const [passes, expected] = rule;
  if (!passes(value)) throw badOption(call, what, expected);
}

export function checkOptions(call: Origin, options: unknown, rules: Record<string, Rule>): void {
  if (typeof options !== 'object' || !options || Array.isArray(options)) {
    throw badOption(call, 'the options', 'an object');
  }
  for (const [option, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, option) && rules[option];
    if (!rule) throw unknownWord(call, 'option', option, Object.keys(rules));
    if (value !== undefined) checkValue(call, option, value, rule);
  }
}

const TOKEN: unique symbol = Symbol.for('attribute-handlers.shape');

export const SHAPE: Rule = [(value) => value === TOKEN, 'a type, written as shape<Type>()'];

/**
 * Carries a type into the options `target`, `instance` and `state`, and into `only`. It checks nothing at run time.
 *
 * @example
 * const Job = ATTR({ name: 'Job', phases: [], target: shape<() => Promise<void>>() });
 * console.log(Job.has(Job()(async () => {}))); // true
 */
export function shape<Type>(): Shape<Type> {
  return TOKEN as unknown as Shape<Type>;
}
