import { ATTR } from 'attribute-handlers';
import { z } from 'zod';

/**
 * Gives a declaration a name for people, for `attribute-handlers list` to show.
 *
 * @example
 * const speed = attach(scalar(0), Name('Ground speed'));
 * console.log(Name.get(speed)); // [ 'Ground speed' ]
 */
export const Name = ATTR({
  name: 'Name',
  phases: [],
  repeatable: false,
  data: z.tuple([z.string()]),
});
