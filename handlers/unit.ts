import { ATTR } from 'attribute-handlers';
import { z } from 'zod';

/**
 * Says what a value is measured in, for `attribute-handlers list` to show.
 *
 * @example
 * const speed = attach(scalar(0), Unit('km/h'));
 * console.log(Unit.get(speed)); // [ 'km/h' ]
 */
export const Unit = ATTR({
  name: 'Unit',
  phases: [],
  repeatable: false,
  data: z.tuple([z.string()]),
});
