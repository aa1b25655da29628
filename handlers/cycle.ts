import { wrap } from 'attribute-handlers';
import { readOnly } from './messages.js';
import { listOf, type Rule, takes, tooFew } from './schemas/rules.js';

const frozenValues: Rule<readonly unknown[]> = (given, refuse) => {
  if (Array.isArray(given) && !given.length) refuse(tooFew(1));
  return Object.freeze(listOf((item) => item)(given, refuse));
};

/**
 * Makes a scalar or an accessor give the next of these values at each read.
 *
 * @example
 * const stripe = attach(scalar(''), Cycle(['odd', 'even']));
 * console.log(stripe.value, stripe.value, stripe.value); // odd even odd
 */
export const Cycle = /* @__PURE__ */ wrap(
  { name: 'Cycle', types: ['SCALAR'], data: /* @__PURE__ */ takes(frozenValues) },
  (event) => {
    const [values] = event.data;
    let reads = 0;
    return {
      get: (target, key) =>
        key === 'value' ? values[reads++ % values.length] : Reflect.get(target, key),
      set() {
        throw readOnly(event, 'assign to a cycle');
      },
    };
  },
);
