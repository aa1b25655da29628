import { callOf } from '../core/location.js';
import { checkValue, SHAPE } from '../core/options.js';
import type { AnyType } from '../core/types/model.js';
import type { Demands, Shape } from '../core/types/shape.js';
import type { DemandsOf, ShapedUse } from '../core/types/shaped-use.js';
import type { AnyUse, CommonTypes } from '../core/types/use.js';

/**
 * Narrows a use, so that it compiles only on a target of the given type.
 *
 * @example
 * const Route = ATTR({ name: 'Route', phases: [] });
 * const Page = compose((path: string) => only(shape<() => string>(), Route(path)));
 * console.log(Route.get(Page('/')(() => 'hello'))); // [ '/' ]
 */
export function only<Target, Given extends AnyUse>(
  target: Shape<Target>,
  use: Given,
): ShapedUse<CommonTypes<Given>, DemandsOf<Given> & Demands<AnyType, Target>>;
export function only(target: unknown, use: unknown): unknown {
  const call = callOf('only', only);
  checkValue(call, 'its first argument', target, SHAPE);
  checkValue(call, 'its second argument', use, [(value) => typeof value === 'function', 'one use']);
  return use;
}
