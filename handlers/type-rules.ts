// Compile-time checks of the declared type that a ready-made attribute is put on. Each rule refuses
// only a type that cannot be right.

import type {
  AnyFunction,
  AnyType,
  Attribute,
  DataOf,
  RuledUse,
  Scalar,
  Schema,
  TypeRule,
} from 'attribute-handlers';

declare const expected: unique symbol;

// The rules here must be assignable to each other, so that one variable can hold any of their uses.
// So the complaints differ only in name, and each verdict is `'fits'` while `declared` is `unknown`.
interface MustFitTheSchemasOutput<_Output> {
  readonly [expected]: true;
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

/** Both answers for a type such as `Iterable`, which lists and other objects have. */
type IsList<Value> = Value extends readonly unknown[]
  ? true
  : never[] extends Value
    ? boolean
    : false;

/** Leaves out an array's `length`: an argument list may be longer than the function's parameters. */
type SharedKeys<A, B> = Exclude<keyof A & keyof B, A extends readonly unknown[] ? 'length' : never>;

type ClashingKeys<A, B> = {
  [Key in SharedKeys<A, B>]: undefined extends A[Key] | B[Key]
    ? never
    : 'fits' extends ShallowOverlap<A[Key], B[Key]>
      ? never
      : Key;
}[SharedKeys<A, B>];

/** Like `ShallowOverlap`, but also compares one level into objects and arrays. */
type Overlap<A, B> = [A] extends [never]
  ? 'fits'
  : A extends Primitive
    ? ShallowOverlap<A, B>
    : B extends Primitive
      ? ShallowOverlap<A, B>
      : [ClashingKeys<A, B>] extends [never]
        ? ShallowOverlap<A, B>
        : never;

/** The union of a function's parameter lists, for up to four overloads. */
type ArgumentsOf<Code> = Code extends {
  (...args: infer A): unknown;
  (...args: infer B): unknown;
  (...args: infer C): unknown;
  (...args: infer D): unknown;
}
  ? A | B | C | D
  : never;

/**
 * Compares the schema's output with a function's parameters. An output that is itself a function
 * passes, since the attribute may be on an accessor that holds a function.
 */
type FunctionTakes<Code, Output> = Output extends readonly unknown[]
  ? Overlap<ArgumentsOf<Code>, Output>
  : // biome-ignore lint/complexity/noBannedTypes: it is the output of `z.instanceof(Function)`
    Output extends Function
    ? 'fits'
    : unknown[] extends Output
      ? 'fits'
      : never;

/**
 * A getter, and under legacy decorators a setter, is declared with the type of its value, but its
 * schema is for an argument list. Only a tuple counts: an array is far likelier a mistake.
 */
type AsGetterOrSetter<Declared, Output> = Output extends readonly [unknown?, ...unknown[]]
  ? Output extends readonly []
    ? 'fits'
    : MayHoldOne<Output> extends true
      ? Overlap<Declared, Output[0]>
      : never
  : never;

/** Whether it is a tuple that may have just one item. */
type MayHoldOne<List> = '0' extends keyof List ? ([never] extends List ? true : false) : false;

type Takes<Declared, Output> = unknown extends Declared
  ? 'fits'
  : [Output] extends [never]
    ? 'fits'
    : Declared extends Scalar<infer Value>
      ? Overlap<Value, Output>
      : Declared extends AnyFunction
        ?
            | FunctionTakes<Declared, Output>
            | AsGetterOrSetter<Declared, Extract<Output, readonly [AnyFunction?]>>
        : Overlap<Declared, Output> | AsGetterOrSetter<Declared, Output>;

/** A plain object or array is checked and not replaced, so it may keep the type of the schema's input. */
type KeepsInput<Declared, Input, Plain> = [Plain] extends [true]
  ? Declared extends Scalar | AnyFunction
    ? never
    : Input extends unknown
      ? Overlap<Declared, Input>
      : never
  : never;

/**
 * The same verdict. A generic one passes by its constraint, which the compiler stops looking for in
 * deeply nested conditions.
 */
type Flat<Verdict> = 'fits' extends Verdict ? 'fits' : never;

export interface TakesOutput<Output, Input = never> extends TypeRule {
  readonly verdict: Flat<
    Takes<this['declared'], Output> | KeepsInput<this['declared'], Input, this['plain']>
  >;
  readonly complaint: MustFitTheSchemasOutput<Output>;
}

type InputOf<S extends Schema> = NonNullable<S['~standard']['types']>['input'];

/** An attribute whose last argument is a schema, and whose subject receives the schema's output. */
export type SchemaAttribute<Type extends AnyType, Before extends unknown[]> = (<S extends Schema>(
  ...args: [...Before, S]
) => RuledUse<Type, TakesOutput<DataOf<S, false>, InputOf<S>>>) &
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

/** Legacy decorators see a getter and a setter alike, so only a function's return type is checked. */
type ResultOf<Declared> = Declared extends (...args: never) => infer Result ? Result : unknown;

export interface GivesPromise extends TypeRule {
  readonly verdict: MayBePromise<ResultOf<this['declared']>>;
  readonly complaint: MustReturnAPromiseOrVoid;
}

/** An attribute that makes the function it is put on return a promise. */
export type AsyncAttribute<Args extends unknown[]> = ((
  ...args: Args
) => RuledUse<'CODE', GivesPromise>) &
  Attribute<'CODE', Args, Args>;
