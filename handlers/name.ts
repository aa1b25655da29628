import { ATTR } from 'attribute-handlers';
import { takes, text } from './schemas/rules.js';

/**
 * Gives a declaration a name for people, for `attribute-handlers list` to show.
 *
 * @example
 * const speed = attach(scalar(0), Name('Ground speed'));
 * console.log(Name.get(speed)); // [ 'Ground speed' ]
 */
export const Name = /* @__PURE__ */ ATTR({
  name: 'Name',
  phases: [],
  repeatable: false,
  data: /* @__PURE__ */ takes(text),
});
