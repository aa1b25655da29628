import type { Shape } from '../types/shape.js';
import type { Rule } from './rules.js';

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
