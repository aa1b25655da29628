// lib/attributes/ defines attributes (`ATTR`, in this file), applies them and looks them up. A use
// is an attribute with its arguments, a subject is what a use is put on, and a declaration is one
// use on one subject. The folder may import from core, compat and lifecycle.

import { callOf } from '../core/location.js';
import { checkValue, FUNCTION } from '../core/options.js';
import { reftype } from '../core/registry/values.js';
import type {
  Attribute,
  AttributeOptions,
  RawFrom,
  ShapedEvent,
  TypesFrom,
} from '../core/types/attribute.js';
import type { AttributeEvent, Handler } from '../core/types/event.js';
import type { Expand, TypeName } from '../core/types/model.js';
import type { ArgsOf, DataOf, Schema } from '../core/types/schema.js';
import type { DemandsIfAny } from '../core/types/shape.js';
import type { Use } from '../core/types/use.js';
import { refuseBareDecorator } from './adapters/create-use.js';
import { defineAttribute, userBehaviour } from './define-attribute.js';
import { handlerMethodDecorator } from './handler-method.js';
import { ATTRIBUTE_RULES, nameFor, readOptions } from './options.js';

/**
 * Defines an attribute. With `phases: []` it is a tag, and needs no handler.
 * As `@ATTR(options)` on a static method, it makes that method the handler.
 *
 * @example
 * const Loud = ATTR({ name: 'Loud', types: ['CODE'] }, ({ symbol }) => console.log(symbol));
 * class Dog {
 *   @Loud() bark() {}
 * }
 * await check(); // bark
 */
export function ATTR<
  const Type extends TypeName | 'PARAM' = 'ANY',
  S extends Schema | undefined = undefined,
  Raw extends boolean = false,
  Target = unknown,
  Instance = unknown,
  State = unknown,
  PerInstance extends boolean = boolean,
  Text extends string = string,
>(
  options: AttributeOptions<Type, S, Raw, Target, Instance, State, PerInstance> | Text,
  handler: (
    event: ShapedEvent<
      TypesFrom<Text, Type>,
      DataOf<S, RawFrom<Text, Raw>>,
      Target,
      Instance,
      State,
      PerInstance
    >,
  ) => unknown,
): Attribute<
  TypesFrom<Text, Type>,
  ArgsOf<S, RawFrom<Text, Raw>>,
  DataOf<S, RawFrom<Text, Raw>>,
  DemandsIfAny<Expand<Type>, Target, Instance>
>;
/** With the default options, and the handler's name. */
export function ATTR(
  handler: (event: AttributeEvent<Expand<'ANY'>, unknown[]>) => unknown,
): Attribute<Expand<'ANY'>, unknown[], unknown[]>;
export function ATTR<
  const Type extends TypeName | 'PARAM' = 'ANY',
  S extends Schema | undefined = undefined,
  Raw extends boolean = false,
  Target = unknown,
  Instance = unknown,
>(
  options: AttributeOptions<Type, S, Raw, Target, Instance> & { name: string; phases: readonly [] },
): Attribute<
  Expand<Type>,
  ArgsOf<S, Raw>,
  DataOf<S, Raw>,
  DemandsIfAny<Expand<Type>, Target, Instance>
>;
export function ATTR<S extends Schema | undefined = undefined, Raw extends boolean = false>(
  options?: AttributeOptions<TypeName, S, Raw> | string,
): Use<'CODE'>;
export function ATTR(...args: unknown[]): unknown {
  const call = callOf('ATTR', ATTR, args);
  refuseBareDecorator(call, args);
  if (args.length === 1 && reftype(args[0]) === 'CODE') args.unshift({});
  const [given = {}, handler] = args as [unknown, Handler?];
  const options = readOptions(call, given, ATTRIBUTE_RULES);
  const isTag = options.name && options.phases?.length === 0;
  if (args.length < 2 && !isTag) return handlerMethodDecorator(call, options);

  if (handler !== undefined || !isTag) checkValue(call, 'the handler', handler, FUNCTION);
  const name = nameFor(call, options, handler);
  // A tag has no phase in which its missing handler could be called.
  return defineAttribute(name, options, userBehaviour(handler as Handler));
}
