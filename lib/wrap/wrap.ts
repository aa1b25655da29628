// lib/wrap/ defines attributes that replace a value with a proxy: `wrap`, in this file, and
// `autotie`. It may import from core, compat, lifecycle and attributes, none of which imports it,
// so a bundler drops it from a program that wraps nothing.

import { defineAttribute } from '../attributes/define-attribute.js';
import { declareOnlyRules, expandTypes, nameFor, readOptions } from '../attributes/options.js';
import { callOf, type Origin } from '../core/location.js';
import { badOption } from '../core/messages.js';
import { BOOLEAN, checkValue, FUNCTION, type Rule } from '../core/options.js';
import type { Attribute, AttributeOptions, ShapedEvent } from '../core/types/attribute.js';
import type { AnyFunction, Expand, ReferentType, TypeName } from '../core/types/model.js';
import type { ArgsOf, DataOf, Schema } from '../core/types/schema.js';
import type { CodeOf, DemandsIfAny } from '../core/types/shape.js';
import { refuseIfBypassed } from './bypass.js';
import { createLazyAccessor } from './lazy/lazy-accessor.js';
import { ProxyFamily } from './proxy/family.js';
import type { Traps } from './traps.js';
import { DeclarationWrapper, type WrapDefinition } from './wrap-declaration.js';

type WrapTypeName = Exclude<TypeName, 'FIELD'>;
export type Wrappable<Name extends TypeName> = Exclude<Expand<Name>, 'FIELD'>;

/** A class's factory is called for each instance, not for the class. */
type FactoryType<Type extends ReferentType> = Type extends 'CLASS' ? 'HASH' | 'ARRAY' : Type;

type FactoryTarget<Target> = Target extends abstract new (
  ...args: never
) => infer Instance
  ? Instance
  : Target;

/**
 * Traps, or a function that replaces the target. A function of the wrong type would pass for traps,
 * since it has `apply` and `call`. `Symbol.hasInstance`, which all functions have, rules that out.
 */
type FactoryResult<Target> = unknown extends Target
  ? Traps | (AnyFunction & Traps)
  : (Traps & { [Symbol.hasInstance]?: never }) | CodeOf<Target>;

/** The options of `wrap`. */
export interface WrapOptions<
  Type extends WrapTypeName = WrapTypeName,
  S extends Schema | undefined = Schema | undefined,
  Raw extends boolean = boolean,
  Target = unknown,
  Instance = unknown,
  State = unknown,
> extends Omit<
    AttributeOptions<Type, S, Raw, Target, Instance, State>,
    'phases' | 'order' | 'concurrent' | 'perInstance'
  > {
  /** Also wraps the objects that are read out of the value. */
  deep?: boolean;
  /** Gives an object one proxy, however many of the attribute's values hold it. Requires `deep`. */
  shared?: boolean;
  /**
   * For an `accessor` that starts with a primitive: calls the factory only at the first write or
   * look-up, which makes `new` cheaper. Reads before that reach no `get` trap.
   */
  lazy?: boolean;
  /**
   * The `this` of methods. Default: the proxy, unless the class is found to have `#private`
   * members.
   */
  self?: 'proxy' | 'real';
}

export function wrapRules(): Record<string, Rule> {
  const self: Rule = [(value) => value === 'proxy' || value === 'real', "'proxy' or 'real'"];
  return { ...declareOnlyRules(), deep: BOOLEAN, self, shared: BOOLEAN, lazy: BOOLEAN };
}

export function defineWrap(
  call: Origin,
  given: unknown,
  factory: WrapDefinition['factory'],
): Attribute {
  const options: AttributeOptions & Pick<WrapOptions, 'deep' | 'lazy' | 'self' | 'shared'> =
    readOptions(call, given, wrapRules());
  checkValue(call, 'the factory', factory, FUNCTION);
  if (options.phases) throw badOption(call, 'phases', 'left out: wrapping happens in declare');
  if (options.types?.some((type: string) => type === 'FIELD' || type === 'PARAM')) {
    throw badOption(call, 'types', 'without FIELD and PARAM, which have no value');
  }
  if (options.shared && !options.deep) throw badOption(call, 'shared', 'given together with deep');
  const name = nameFor(call, options, factory);

  const types = expandTypes(options.types).filter((type) => type !== 'FIELD' && type !== 'PARAM');
  const definition: WrapDefinition = {
    types,
    factory,
    lazy: options.lazy,
    deep: options.deep,
    self: options.self,
  };
  if (options.shared) definition.family = new ProxyFamily(definition);
  return defineAttribute(
    name,
    { ...options, types, phases: ['declare'], listed: options.listed ?? false },
    {
      wraps: true,
      refuseIfBypassed,
      ...(options.lazy && { lazy: createLazyAccessor }),
      run: (event, declaration) =>
        event.replace(new DeclarationWrapper(definition, declaration).replacementFor(event)),
    },
  );
}

/**
 * Defines an attribute that wraps its referent in a Proxy. The factory returns each value's traps.
 * For a function, it may return a replacement function instead.
 *
 * @example
 * const Logged = wrap({ name: 'Logged' }, () => ({
 *   set(target, key, value) {
 *     console.log(key, value); // theme light
 *     return Reflect.set(target, key, value);
 *   },
 * }));
 * Logged()({ theme: 'dark' }).theme = 'light';
 */
export function wrap<
  const Type extends WrapTypeName = 'ANY',
  S extends Schema | undefined = undefined,
  Raw extends boolean = false,
  Target = unknown,
  Instance = unknown,
  State = unknown,
>(
  options: WrapOptions<Type, S, Raw, Target, Instance, State>,
  factory: (
    event: ShapedEvent<
      FactoryType<Wrappable<Type>>,
      DataOf<S, Raw>,
      FactoryTarget<Target>,
      Instance,
      State
    >,
  ) => NoInfer<FactoryResult<Target>>,
): Attribute<
  Wrappable<Type>,
  ArgsOf<S, Raw>,
  DataOf<S, Raw>,
  DemandsIfAny<Wrappable<Type>, Target, Instance>
>;
export function wrap(options: unknown, factory: (event: never) => unknown): unknown {
  return defineWrap(callOf('wrap', wrap), options, factory as WrapDefinition['factory']);
}
