import { ATTR } from 'attribute-handlers';
import { takes, text } from './schemas/rules.js';

/**
 * Says what a value is measured in, for `attribute-handlers list` to show.
 *
 * @example
 * const speed = attach(scalar(0), Unit('km/h'));
 * console.log(Unit.get(speed)); // [ 'km/h' ]
 */
export const Unit = /* @__PURE__ */ ATTR({
  name: 'Unit',
  phases: [],
  repeatable: false,
  data: /* @__PURE__ */ takes(text),
});
