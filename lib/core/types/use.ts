import type { AnyFunction, AnyType, ReferentType, Scalar } from './model.js';

type ValueType = Exclude<ReferentType, 'FIELD'>;

/** The types that a value of this static type may turn out to have. */
export type TypeOfValue<Value> = object extends Value
  ? ValueType
  : Value extends AnyFunction
    ? 'CODE'
    : Value extends NewableFunction
      ? 'CLASS'
      : Value extends Scalar
        ? 'SCALAR'
        : Value extends readonly unknown[]
          ? 'ARRAY'
          : Value extends object
            ? 'HASH'
            : never;

type TypeOfContent<Value> = Extract<TypeOfValue<Value>, 'ARRAY' | 'HASH'>;

export interface MustBePutOn<Handled> {
  readonly '~onlyOn': Handled;
}

/** `unknown`, which changes nothing in an intersection, if the attribute handles a `Needed` type. */
export type Allow<Handled, Needed> = [Handled & Needed] extends [never]
  ? MustBePutOn<Handled>
  : unknown;

// The field's value type is tested last, so that a field of a generic type passes when that type is
// irrelevant.
export type AllowField<Handled, AlwaysAllowed, Value> = [Handled & AlwaysAllowed] extends [never]
  ? Allow<Handled, TypeOfContent<Value>>
  : unknown;

export type AllowValue<Handled, Value> = [ValueType] extends [Handled]
  ? unknown
  : Allow<Handled, TypeOfValue<Value>>;

export interface Shapes {
  CODE: AnyFunction;
  CLASS: abstract new (...args: never) => unknown;
  FIELD: never;
  PARAM: never;
  ARRAY: readonly unknown[];
  // No function, array or box.
  HASH: object & {
    [Key in typeof Symbol.hasInstance | typeof Symbol.unscopables | keyof ScalarBrand]?: never;
  };
  SCALAR: Scalar;
}

type ScalarBrand = Omit<Scalar, 'value'>;

type FieldContext<Value, Static> = {
  kind: 'field' | 'accessor';
  static: Static;
  access: { get(object: never): Value };
};

type FieldUnlessStatic<Target> = Target extends NewableFunction ? never : 'FIELD';

export type AllowLegacyField<Handled, Target, Name> = Target extends NewableFunction
  ? AllowField<Handled, 'SCALAR', Name extends keyof Target ? Target[Name] : unknown>
  : AllowField<Handled, 'SCALAR' | 'FIELD', Name extends keyof Target ? Target[Name] : object>;

// With legacy decorators, a getter and an accessor have the same type, and a method differs only in
// holding a function.
export type AllowLegacyMember<Handled, Target, Value> = 'CODE' extends Handled
  ? unknown
  : 0 extends 1 & Value
    ? unknown
    : [Value] extends [AnyFunction]
      ? Allow<Handled, 'CODE'>
      : AllowField<Handled, 'SCALAR' | FieldUnlessStatic<Target>, Value>;

// The keys that start with `~` exist only in types. They are strings, because each installed copy of
// this package would have a `unique symbol` of its own, and refuse the other copies' uses.
export interface UseBrand<Type extends AnyType> {
  readonly '~handles': { [Handled in Type]: true };
  readonly '~takes': (value: Shapes[Type]) => void;
}

/** Checks a use's `target` shape against a plain value. A use without a shape always passes. */
export interface FitsValue<Value> extends AnyUse {
  readonly '~fitsValue'?: (value: Value) => void;
}

interface FitsMember<Value, Owner> extends AnyUse {
  readonly '~fitsMember'?: (value: Value, owner: Owner) => void;
}

/** The calls that the compiler makes for a decorator, in either dialect. */
export interface DecoratorCalls<Type extends AnyType> {
  (value: unknown, context: { kind: 'class' } & Allow<Type, 'CLASS'>): void;
  (value: unknown, context: { kind: 'method' | 'getter' | 'setter' } & Allow<Type, 'CODE'>): void;
  <Value>(
    value: unknown,
    context: FieldContext<Value, true> & AllowField<Type, 'SCALAR', Value>,
  ): void;
  <Value>(
    value: unknown,
    context: FieldContext<Value, false> & AllowField<Type, 'SCALAR' | 'FIELD', Value>,
  ): void;

  <Target extends object, Name extends PropertyKey>(
    target: Target & AllowLegacyField<Type, Target, Name>,
    key: Name,
    descriptor?: undefined,
  ): void;
  <Target extends object, Value>(
    target: Target,
    key: PropertyKey,
    descriptor: TypedPropertyDescriptor<Value> & AllowLegacyMember<Type, Target, Value>,
  ): void;

  (target: object, key: PropertyKey | undefined, index: number & Allow<Type, 'PARAM'>): void;
}

interface PlainCalls<Type extends AnyType> {
  // Without the second parameter this form would also accept any standard decorator call.
  <Value extends object>(value: Value & AllowValue<Type, Value>, context?: never): Value;
  <Value extends Shapes[Type]>(value: Value, context?: never): Value;

  // No call matches this overload. The compiler reports on the last overload, so users see this one
  // in errors.
  (value: MustBePutOn<Type>, context?: unknown, descriptor?: unknown): never;
}

/** An attribute with its arguments: a decorator in either dialect, and a plain function. */
export interface Use<Type extends AnyType = ReferentType>
  extends UseBrand<Type>,
    DecoratorCalls<Type>,
    PlainCalls<Type> {}

export type UseOf<Type extends AnyType> = Type extends AnyType
  ? { readonly '~handles': { [Handled in Type]: true } }
  : never;

/** A use, or a list of them, each of which handles one of these types. */
export type Uses<Type extends AnyType> = UseOf<Type> | readonly UseOf<Type>[];

// A conditional type never resolves for a generic value, so `takes` checks the value's constraint
// instead.
type UseFor<Value> = FitsValue<Value> &
  (UseOf<TypeOfValue<Value>> | { readonly '~takes': (value: Value) => void });

/**
 * The empty tuple makes the compiler check a list item by item, and not by the items' common type.
 */
type OneOrList<Item> = Item | readonly Item[] | readonly [];

/** A use, or a list of them, each of which fits the value. */
export type UsesFor<Value> = OneOrList<UseFor<Value>>;

export interface AnyUse {
  readonly '~handles': object;
}

type TypesHandledByAll<Parts> = keyof (Parts & AnyUse)['~handles'] & AnyType;

/** An instance field accepts a `FIELD` attribute together with a `SCALAR` attribute. */
type FieldIfAllFit<Parts> = [Parts] extends [UseOf<'FIELD' | 'SCALAR'>]
  ? [Extract<Parts, UseOf<'FIELD'>>] extends [never]
    ? never
    : 'FIELD'
  : never;

type Common<Parts> = TypesHandledByAll<Parts> | FieldIfAllFit<Parts>;

/** A use, or the union of the uses in a list. */
export type PartsOf<Parts> = Parts extends readonly (infer Part)[] ? Part : Parts;

/** The types that a use handles, or that every use of a list does. */
export type CommonTypes<Parts> = Common<PartsOf<Parts>>;

type MemberUses<Holder, Owner, Field extends ReferentType> = {
  [Name in keyof Holder]?: OneOrList<
    UseOf<'CODE' | 'SCALAR' | Field | TypeOfContent<Holder[Name]>> & FitsMember<Holder[Name], Owner>
  >;
};

/**
 * Accepts any key, such as a private member's, and checks shapes only for the members in the type.
 */
type AnyMemberUses<Instance> = {
  [Name in keyof Instance]?: OneOrList<FitsMember<Instance[Name], Instance>>;
  // biome-ignore lint/suspicious/noExplicitAny: with `unknown`, it would refuse a value of an interface type
} & Record<PropertyKey, any>;

type StaticUses<Statics, Instance> = [keyof Statics] extends [never]
  ? AnyMemberUses<Instance>
  : MemberUses<Statics, undefined, never>;

export type ClassMemberUses<Class extends { prototype: object }> =
  | MemberUses<Class['prototype'], Class['prototype'], 'FIELD'>
  | StaticUses<Omit<Class, 'prototype'>, Class['prototype']>;
