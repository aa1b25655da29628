// The types of `around`.

import type { AttributeOptions } from './attribute.js';
import type { AttributeEvent } from './event.js';
import type { AnyFunction, Expand, Key, Unnamed } from './model.js';
import type { Schema } from './schema.js';
import type { CodeOf, Demands, TypeRule } from './shape.js';

/** `SCALAR` stands for a field that starts with a function. */
type CallableType = 'CODE' | 'SCALAR' | 'CLASS';
export type AroundTypeName = CallableType | 'ANY';

/** The options of `around`. */
export interface AroundOptions<
  Type extends AroundTypeName = AroundTypeName,
  S extends Schema | undefined = Schema | undefined,
  Raw extends boolean = boolean,
  Target = unknown,
  Instance = unknown,
  State = unknown,
> extends Omit<
    AttributeOptions<Type, S, Raw, Target, Instance, State>,
    'phases' | 'order' | 'concurrent' | 'perInstance' | 'timeout'
  > {}

type ArgsFor<Target> = unknown extends Target ? unknown[] : Parameters<CodeOf<Target>>;
export type ResultFor<Target> = Unnamed<
  unknown extends Target ? unknown : ReturnType<CodeOf<Target>>
>;

/** What the handler of `around` gets at each call. */
export interface AroundCall<Data = unknown, Target = unknown, Instance = unknown, State = unknown> {
  /** The `this` of the call or, for a field, the object that has the field. */
  readonly self: Instance;
  readonly args: ArgsFor<Target>;
  /** Makes the call, with the same arguments or with others. */
  proceed(this: void, args?: Readonly<ArgsFor<Target>>): ResultFor<Target>;
  /** The attribute's arguments, or the output of the `data` schema. */
  readonly data: Data;
  /** The name of what is called: the method's, also if the attribute is on the class. */
  readonly symbol: Key;
  /** The declaration's event. Its `state` lasts from call to call. */
  readonly event: AttributeEvent<
    CallableType,
    Data,
    unknown,
    unknown extends State ? Record<string, unknown> : Partial<State>
  >;
}

interface MustReturnAPromise {
  readonly '~expected': true;
}

type MayBePromise<Result> = [Result] extends [never]
  ? 'fits'
  : Result extends PromiseLike<unknown>
    ? 'fits'
    : Promise<never> extends Result
      ? 'fits'
      : never;

/** A getter is declared with the type of its result. A class's methods are judged at run time. */
type ResultOf<Declared> = Declared extends (...args: never) => infer Result
  ? Result
  : Declared extends NewableFunction
    ? unknown
    : Declared;

/** The rule for a handler that gives a promise. */
export interface ReturnsPromise extends TypeRule {
  readonly verdict: MayBePromise<ResultOf<this['declared']>>;
  readonly complaint: MustReturnAPromise;
  /** A setter has no result. */
  readonly refusesSetters: true;
}

export type RuleFor<Result> = Unnamed<
  0 extends 1 & Result
    ? unknown
    : [Extract<Result, PromiseLike<unknown>>] extends [never]
      ? unknown
      : ReturnsPromise
>;

export type AroundDemands<Target, Instance, Rule> = Unnamed<
  unknown extends Target & Instance & Rule
    ? unknown
    : Demands<'CODE', Target, Instance, Rule> &
        Demands<'SCALAR', unknown extends Target ? AnyFunction : Target, Instance, Rule> &
        Demands<'CLASS', unknown, Instance, Rule>
>;

export type TypesFor<Type extends AroundTypeName, Target> = Unnamed<
  Extract<Expand<Type>, unknown extends Target ? CallableType : 'CODE' | 'SCALAR'>
>;
