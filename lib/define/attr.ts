import { refuseBareDecorator } from '../adapters/create-use.js';
import { badOption } from '../errors/messages.js';
import { callOf } from '../location/call-of.js';
import { checkValue, FUNCTION } from '../options/rules.js';
import type { Attribute, AttributeOptions, RawFrom, TypesFrom } from '../types/attribute.js';
import type { Handler, ShapedEvent } from '../types/event.js';
import type { Expand, TypeName } from '../types/model.js';
import type { ArgsOf, DataOf, Schema } from '../types/schema.js';
import type { DemandsIfAny } from '../types/shape.js';
import type { Use } from '../types/use.js';
import { defineAttribute, userBehaviour } from './attribute.js';
import { handlerMethod } from './handler-method.js';
import { ATTRIBUTE_RULES, readOptions } from './options.js';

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
  PerInstance extends boolean = false,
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
  const [given = {}, handler] = args as [unknown, Handler?];
  const options = readOptions(call, given, ATTRIBUTE_RULES);
  const isTag = options.name && options.phases?.length === 0;
  if (args.length < 2 && !isTag) return handlerMethod(call, options);

  if (handler !== undefined || !isTag) checkValue(call, 'the handler', handler, FUNCTION);
  const name = options.name ?? handler?.name;
  if (!name) throw badOption(call, 'name', 'given, or the handler be a named function');
  // A tag has no phase in which its missing handler could be called.
  return defineAttribute(name, options, userBehaviour(handler as Handler));
}
