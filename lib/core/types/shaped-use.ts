// The type of a use whose attribute restricts the types that it may be put on.
//
// A misplaced decorator matches an overload that returns a type that no decorator may return. The
// compiler then shows only that type, which says what was expected, and none of the other
// overloads.

import type { AnyClass, AnyType, Scalar, Unnamed } from './model.js';
import type { RulesOf, UnruledUse } from './ruled-use.js';
import type { AllOf, Demanded, Demands, Obeying, OnPlainValue, TypeRule, Within } from './shape.js';
import type {
  Allow,
  AllowField,
  AllowLegacyField,
  AllowLegacyMember,
  AnyUse,
  MustBePutOn,
  PartsOf,
  Shapes,
  Use,
  UseBrand,
} from './use.js';

interface TargetMustBe<Target> {
  readonly '~expected': Target;
}

interface InstancesMustBe<Instance> {
  readonly '~expected': Instance;
}

/**
 * The compiler first looks for an exact match among the overloads. Adding this type to a parameter
 * makes its overload match only in the second pass.
 */
type LastResort = { readonly '~expected'?: never };

type FieldType = 'FIELD' | 'ARRAY' | 'HASH' | 'SCALAR';
type MemberType = FieldType | 'CODE';

/** A static member has no instance. */
type InstanceIn<Holder> = Holder extends NewableFunction ? undefined : Holder;
type InstanceOf<Value> = Value extends NewableFunction & { prototype: infer Instance }
  ? Instance
  : undefined;

/**
 * `unknown` if the owner meets the `instance` demand and the declared type meets the `rule` demand.
 */
type MeetsDemands<All, Type, Owner, Declared> = Within<Demanded<All, Type, 'instance'>, Owner> &
  Obeying<Demanded<All, Type, 'rule'>, Declared>;

type ValueMeetsDemands<All, Type, Value> = Within<
  Demanded<All, Type, 'instance'>,
  InstanceOf<Value>
> &
  Obeying<OnPlainValue<Demanded<All, Type, 'rule'>>, Value>;

type Complaint<Handled, All, Here, Owner> = [Handled & Here] extends [never]
  ? MustBePutOn<Handled>
  : [Owner] extends [Demanded<All, Handled & Here, 'instance'>]
    ? Demanded<All, Handled & Here, 'rule'> extends infer Rule extends TypeRule
      ? Rule['complaint'] | TargetIfAny<Demanded<All, Handled & Here, 'target'>>
      : TargetMustBe<Demanded<All, Handled & Here, 'target'>>
    : InstancesMustBe<Demanded<All, Handled & Here, 'instance'>>;

type TargetIfAny<Target> = unknown extends Target ? never : TargetMustBe<Target>;

/** The plain values that the use may be applied to. */
type FittingValue<Type, All> = Type extends 'SCALAR'
  ? Scalar<Demanded<All, Type, 'target'>>
  : Type extends 'CODE' | 'CLASS' | 'ARRAY' | 'HASH'
    ? unknown extends Demanded<All, Type, 'target'>
      ? Shapes[Type] | (Type extends 'CLASS' ? AnyClass : never)
      : Demanded<All, Type, 'target'> extends Shapes[Type]
        ? Demanded<All, Type, 'target'>
        : Demanded<All, Type, 'target'> & Shapes[Type]
    : never;

type MemberContext<Kind, Holder, Value> = {
  kind: Kind;
  access: { has(object: Holder): boolean; get(object: never): Value };
};

/** A use that compiles only where its demands are met. */
export interface ShapedUse<Type extends AnyType, All> extends UseBrand<Type> {
  // The brands are optional so that a `RuledUse` is assignable to this type.
  readonly '~demands'?: All;
  readonly '~fitsValue'?: <Value extends FittingValue<Type, All>>(
    value: Value & ValueMeetsDemands<All, Type, Value>,
  ) => void;
  readonly '~fitsMember'?: <Value extends Demanded<All, Type & MemberType, 'target'>, Owner>(
    value: Value,
    owner: Owner & MeetsDemands<All, Type & MemberType, Owner, Value>,
  ) => void;

  <Value extends Demanded<All, 'CLASS', 'target'>>(
    value: Value,
    context: { kind: 'class' } & Allow<Type, 'CLASS'> &
      MeetsDemands<All, 'CLASS', InstanceOf<Value>, Value>,
  ): void;
  <Holder, Value extends Demanded<All, 'CODE', 'target'>>(
    value: unknown,
    context: MemberContext<'method' | 'getter', Holder, Value> &
      Allow<Type, 'CODE'> &
      MeetsDemands<All, 'CODE', InstanceIn<Holder>, Value>,
  ): void;
  <Holder>(
    value: unknown,
    context: { kind: 'setter'; access: { has(object: Holder): boolean } } & Allow<Type, 'CODE'> &
      (unknown extends Demanded<All, 'CODE', 'target'>
        ? Within<Demanded<All, 'CODE', 'instance'>, InstanceIn<Holder>>
        : never) &
      (Demanded<All, 'CODE', 'rule'> extends { refusesSetters: true } ? never : unknown),
  ): void;
  <Holder, Value extends Demanded<All, Type & FieldType, 'target'>>(
    value: unknown,
    context: MemberContext<'field' | 'accessor', Holder, Value> &
      AllowField<Type, Holder extends NewableFunction ? 'SCALAR' : 'SCALAR' | 'FIELD', Value> &
      MeetsDemands<All, Type & FieldType, InstanceIn<Holder>, Value>,
  ): void;
  <Value>(
    value: Value,
    context: { kind: 'class' } & LastResort,
  ): Complaint<Type, All, 'CLASS', InstanceOf<Value>>;
  <Kind extends string, Holder>(
    value: unknown,
    context: {
      kind: Kind;
      access?: { has?(object: Holder): boolean; get?(object: never): unknown };
    } & LastResort,
  ): Complaint<
    Type,
    All,
    Kind extends 'field' | 'accessor' ? FieldType : 'CODE',
    InstanceIn<Holder>
  >;

  // With legacy decorators, a private field is missing from `keyof Holder`.
  <Holder extends object, Name extends PropertyKey>(
    target: Holder &
      AllowLegacyField<Type, Holder, Name> &
      (Name extends keyof Holder
        ? WithField<Name, Demanded<All, Type & FieldType, 'target'>> &
            MeetsDemands<All, Type & FieldType, InstanceIn<Holder>, Holder[Name]>
        : Within<Demanded<All, Type & FieldType, 'instance'>, InstanceIn<Holder>>),
    key: Name,
    descriptor?: undefined,
  ): void;
  <Holder extends object, Value>(
    target: Holder,
    key: PropertyKey,
    descriptor: TypedPropertyDescriptor<Value> & {
      value?: Demanded<All, Type & MemberType, 'target'>;
    } & (unknown extends Demanded<All, Type & MemberType, 'target'>
        ? AllowLegacyMember<Type, Holder, Value>
        : Allow<Type, MemberType>) &
      MeetsDemands<All, Type & MemberType, InstanceIn<Holder>, Value>,
  ): void;
  (target: object, key: PropertyKey | undefined, index: number & Allow<Type, 'PARAM'>): void;
  <Holder>(
    target: Holder & LastResort,
    key: PropertyKey,
    descriptor?: undefined,
  ): Complaint<Type, All, FieldType, InstanceIn<Holder>>;
  <Holder>(
    target: Holder & LastResort,
    key: PropertyKey | undefined,
    descriptor: unknown,
  ): Complaint<Type, All, MemberType, InstanceIn<Holder>>;

  // Without the second parameter this form would also accept any standard decorator call.
  <Value extends FittingValue<Type, All>>(
    value: Value & ValueMeetsDemands<All, Type, Value>,
    context?: never,
  ): Value;

  // No call matches this overload. It makes a `ShapedUse` assignable to `Use`.
  (value: MustBePutOn<Type>, context: unknown, descriptor: unknown): never;
}

/**
 * An object whose field `Name` holds `Target`. The field may be optional if `Target` allows
 * `undefined`.
 */
type WithField<Name extends PropertyKey, Target> = undefined extends Target
  ? { [Key in Name]?: Target }
  : { [Key in Name]: Target };

export interface UnshapedUse extends AnyUse {
  readonly '~demands'?: never;
}

/** A use with these demands, if there are any. */
export type UseWith<Type extends AnyType, All> = Unnamed<
  unknown extends All ? Use<Type> : ShapedUse<Type, All>
>;

type BoxedDemands<Part> = Part extends UnshapedUse
  ? Part extends UnruledUse
    ? never
    : [Demands<AnyType, unknown, unknown, RulesOf<Part>>]
  : [NonNullable<Part['~demands' & keyof Part]>];

/** The demands of a use, or of all the uses in a list. */
export type DemandsOf<Parts> = AllOf<BoxedDemands<PartsOf<Parts>>>;
