import { wrap } from 'attribute-handlers';
import { z } from 'zod';
import { readOnly } from './messages.js';

/**
 * Makes a scalar or an accessor give the next of these values at each read.
 *
 * @example
 * const stripe = attach(scalar(''), Cycle(['odd', 'even']));
 * console.log(stripe.value, stripe.value, stripe.value); // odd even odd
 */
export const Cycle = wrap(
  { name: 'Cycle', types: ['SCALAR'], data: z.tuple([z.array(z.unknown()).min(1).readonly()]) },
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
