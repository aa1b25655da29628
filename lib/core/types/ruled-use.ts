// The type of a use whose attribute has a `TypeRule` and no shape. It accepts all that a `Use` does,
// except a declared type that is known to break the rule, and each is assignable to the other.

import type { AnyType } from './model.js';
import type { AllOf, Obeying, OnPlainValue, TypeRule } from './shape.js';
import type {
  AllowValue,
  AnyUse,
  DecoratorCalls,
  MustBePutOn,
  PartsOf,
  Shapes,
  UseBrand,
} from './use.js';

/** `unknown` if the declared type breaks the rule. Nothing is assignable to it for a generic type. */
type Breaking<Rule, Declared> = Rule extends TypeRule
  ? [(Rule & { declared: Declared })['verdict']] extends [never]
    ? unknown
    : never
  : never;

type Complaint<Rule> = Rule extends TypeRule ? Rule['complaint'] : never;

/**
 * Decorator calls that break the rule. No decorator may return a complaint, so the compiler shows
 * it. The first parameters are generic so that a `Use` is assignable to these overloads.
 */
interface Refusals<Rule> {
  <Value>(value: Value, context: { kind: 'class' } & Breaking<Rule, Value>): Complaint<Rule>;
  <Member, Value>(
    value: Member,
    context: { access: { get(object: never): Value } } & Breaking<Rule, Value>,
  ): Complaint<Rule>;

  <Holder, Name extends keyof Holder>(
    target: Holder & Breaking<Rule, Holder[Name]>,
    key: Name,
    descriptor?: undefined,
  ): Complaint<Rule>;
  <Holder, Value>(
    target: Holder,
    key: PropertyKey,
    descriptor: TypedPropertyDescriptor<Value> & Breaking<Rule, Value>,
  ): Complaint<Rule>;
}

interface RuledCalls<Type extends AnyType, Rule> {
  // No call matches this overload. It makes a `RuledUse` a subtype of `Use`, so that a choice
  // between the two is a `Use`.
  <Nothing extends never>(value: Nothing, context: Nothing): never;

  <Value extends object>(
    value: Value & AllowValue<Type, Value> & Obeying<OnPlainValue<Rule>, Value>,
    context?: never,
  ): Value;
  <Value extends Shapes[Type]>(
    value: Value & Obeying<OnPlainValue<Rule>, Value>,
    context?: never,
  ): Value;

  // No call matches this overload either. The compiler reports on it for a misplaced decorator.
  (value: MustBePutOn<Type>, context: unknown, descriptor?: unknown): never;
}

/** A use (an attribute with its arguments) that compiles only where the declared type passes `Rule`. */
export interface RuledUse<Type extends AnyType, Rule>
  extends UseBrand<Type>,
    Refusals<Rule>,
    DecoratorCalls<Type>,
    RuledCalls<Type, Rule> {
  readonly '~rule'?: Rule;
  readonly '~fitsValue'?: <Value>(value: Value & Obeying<OnPlainValue<Rule>, Value>) => void;
  readonly '~fitsMember'?: <Value, Owner>(
    value: Value,
    owner: Owner & Obeying<Rule, Value>,
  ) => void;
}

export interface UnruledUse extends AnyUse {
  readonly '~rule'?: never;
}

type BoxedRule<Part> = Part extends UnruledUse ? never : [NonNullable<Part['~rule' & keyof Part]>];

/** The rule of a use, or the rules of all the uses in a list. */
export type RulesOf<Parts> = AllOf<BoxedRule<PartsOf<Parts>>>;
