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
type Meet<A, B> = [A] extends [never]
  ? 'fits'
  : [B] extends [never]
    ? 'fits'
    : A extends unknown
      ? B extends unknown
        ? MembersMeet<A, B>
        : never
      : never;

type MembersMeet<A, B> = A extends B
  ? 'fits'
  : B extends A
    ? 'fits'
    : [A, B] extends [object, object]
      ? 'fits'
      : [Extract<A | B, object>] extends [never]
        ? [A & B] extends [never]
          ? never
          : 'fits'
        : never;

/** A list may be longer than a function takes. */
type SharedKeys<A, B> = Exclude<keyof A & keyof B, A extends readonly unknown[] ? 'length' : never>;

type ClashingKeys<A, B> = {
  [Key in SharedKeys<A, B>]: 'fits' extends Meet<A[Key], B[Key]> ? never : Key;
}[SharedKeys<A, B>];

/** As `Meet`, and one level into objects and lists. */
type Overlap<A, B> = [A] extends [never]
  ? 'fits'
  : A extends object
    ? B extends object
      ? [ClashingKeys<A, B>] extends [never]
        ? 'fits'
        : never
      : Meet<A, B>
    : Meet<A, B>;

/** A box holds the value, and a function takes it as its arguments, unless an accessor holds the function. */
type Takes<Declared, Output> = [Output] extends [never]
  ? 'fits'
  : 0 extends 1 & Declared
    ? 'fits'
    : Declared extends Scalar<infer Value>
      ? Overlap<Value, Output>
      : Declared extends AnyFunction
        ? Output extends readonly unknown[]
          ? Overlap<Parameters<Declared>, Output>
          : Overlap<Declared, Output>
        : Overlap<Declared, Output>;

export interface TakesOutput<Output> extends TypeRule {
  readonly verdict: Takes<this['declared'], Output>;
  readonly complaint: MustFitTheSchemasOutput<Output>;
}

/** An attribute whose last argument is a schema, and that hands the schema's output to what it is on. */
export type SchemaAttribute<Type extends AnyType, Before extends unknown[]> = Omit<
  Attribute<Type, [...Before, Schema], [...Before, Schema]>,
  never
> &
  (<S extends Schema>(
    ...args: [...Before, S]
  ) => ShapedUse<Type, Demands<Type, unknown, unknown, TakesOutput<DataOf<S, false>>>>);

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

/** A getter is declared by its result. */
type ResultOf<Declared> = Declared extends (...args: never) => infer Result ? Result : Declared;

export interface GivesPromise extends TypeRule {
  readonly verdict: MayBePromise<ResultOf<this['declared']>>;
  readonly complaint: MustReturnAPromiseOrVoid;
}

/** An attribute whose function gives its caller a promise. */
export type AsyncAttribute<Args extends unknown[]> = Attribute<
  'CODE',
  Args,
  Args,
  Demands<'CODE', unknown, unknown, GivesPromise>
>;
