// What the ready-made attributes ask of a declared type. Each rule refuses only what cannot be right.

import type {
  AnyFunction,
  AnyType,
  Attribute,
  DataOf,
  Demands,
  Scalar,
  Schema,
  ShapedUse,
  TypeRule,
} from 'attribute-handlers';

declare const expected: unique symbol;

interface MustFitTheSchemasOutput<Output> {
  readonly [expected]: Output;
}

interface MustReturnAPromiseOrVoid {
  readonly [expected]: true;
}

/** `'fits'` if some value may have both types, as far as their outermost level shows, and else `never`. */
type ShallowOverlap<A, B> = [A] extends [never]
  ? 'fits'
  : [B] extends [never]
    ? 'fits'
    : A extends unknown
      ? B extends unknown
        ? MembersOverlap<A, B>
        : never
      : never;

type Primitive = string | number | bigint | boolean | symbol | null | undefined;

type MembersOverlap<A, B> = A extends B
  ? 'fits'
  : B extends A
    ? 'fits'
    : [A, B] extends [Primitive, Primitive]
      ? [A & B] extends [never]
        ? never
        : 'fits'
      : [Extract<A | B, Primitive>] extends [never]
        ? IsList<A> & IsList<B> extends never
          ? never
          : 'fits'
        : never;

type IsList<Value> = Value extends readonly unknown[] ? true : false;

/** A list may be longer than a function takes. */
type SharedKeys<A, B> = Exclude<keyof A & keyof B, A extends readonly unknown[] ? 'length' : never>;

type ClashingKeys<A, B> = {
  [Key in SharedKeys<A, B>]: undefined extends A[Key] | B[Key]
    ? never
    : 'fits' extends ShallowOverlap<A[Key], B[Key]>
      ? never
      : Key;
}[SharedKeys<A, B>];

/** As `Meet`, and one level into objects and lists. */
type Overlap<A, B> = [A] extends [never]
  ? 'fits'
  : A extends Primitive
    ? ShallowOverlap<A, B>
    : B extends Primitive
      ? ShallowOverlap<A, B>
      : [ClashingKeys<A, B>] extends [never]
        ? ShallowOverlap<A, B>
        : never;

/** Of up to four overloads. */
type ArgumentsOf<Code> = Code extends {
  (...args: infer A): unknown;
  (...args: infer B): unknown;
  (...args: infer C): unknown;
  (...args: infer D): unknown;
}
  ? A | B | C | D
  : never;

/** A function takes the output as its arguments, unless an accessor holds the function. */
type FunctionTakes<Code, Output> = Output extends readonly unknown[]
  ? Overlap<ArgumentsOf<Code>, Output>
  : Output extends AnyFunction
    ? 'fits'
    : unknown[] extends Output
      ? 'fits'
      : never;

/** Legacy types show a setter, which takes a list of one, by the type of its value. */
type AsSetter<Declared, Output> = Output extends readonly [infer Argument]
  ? Overlap<Declared, Argument>
  : never;

type Takes<Declared, Output> = [Output] extends [never]
  ? 'fits'
  : 0 extends 1 & Declared
    ? 'fits'
    : Declared extends Scalar<infer Value>
      ? Overlap<Value, Output>
      : Declared extends AnyFunction
        ? FunctionTakes<Declared, Output>
        : Overlap<Declared, Output> | AsSetter<Declared, Output>;

export interface TakesOutput<Output> extends TypeRule {
  readonly verdict: Takes<this['declared'], Output>;
  readonly complaint: MustFitTheSchemasOutput<Output>;
}

/** A use that obeys a rule. */
export interface RuledUse<Type extends AnyType, Rule>
  extends ShapedUse<Type, Demands<Type, unknown, unknown, Rule>> {
  // No call fits these. They make it a subtype of `Use`, so that a choice between the two sorts can be called.
  <Nothing extends never>(value: Nothing, context: Nothing): never;
  <Nothing extends never>(value: Nothing, context: Nothing, descriptor: Nothing): never;
}

/** An attribute whose last argument is a schema, and that hands the schema's output to what it is on. */
export type SchemaAttribute<Type extends AnyType, Before extends unknown[]> = (<S extends Schema>(
  ...args: [...Before, S]
) => RuledUse<Type, TakesOutput<DataOf<S, false>>>) &
  Attribute<Type, [...Before, Schema], [...Before, Schema]>;

type MayBePromise<Result> = [Result] extends [never]
  ? 'fits'
  : // biome-ignore lint/suspicious/noConfusingVoidType: it is a function's result
    [Result] extends [void]
    ? 'fits'
    : Result extends PromiseLike<unknown>
      ? 'fits'
      : Promise<never> extends Result
        ? 'fits'
        : never;

/** Legacy types show a getter and a setter alike, so only a function's result is judged. */
type ResultOf<Declared> = Declared extends (...args: never) => infer Result ? Result : unknown;

export interface GivesPromise extends TypeRule {
  readonly verdict: MayBePromise<ResultOf<this['declared']>>;
  readonly complaint: MustReturnAPromiseOrVoid;
}

/** An attribute whose function gives its caller a promise. */
export type AsyncAttribute<Args extends unknown[]> = ((
  ...args: Args
) => RuledUse<'CODE', GivesPromise>) &
  Attribute<'CODE', Args, Args>;
