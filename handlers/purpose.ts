import { ATTR } from 'attribute-handlers';
import { takes, text } from './schemas/rules.js';

/**
 * Says what a declaration is for, for `attribute-handlers list` to show.
 *
 * @example
 * const speed = attach(scalar(0), Purpose('to time the arrival'));
 * console.log(Purpose.get(speed)); // [ 'to time the arrival' ]
 */
export const Purpose = /* @__PURE__ */ ATTR({
  name: 'Purpose',
  phases: [],
  repeatable: false,
  data: /* @__PURE__ */ takes(text),
});
