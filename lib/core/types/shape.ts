import type { AnyFunction, AnyType } from './model.js';

declare const carries: unique symbol;

/** What `shape<T>()` gives: a type, in a place where only a value can be written. */
export interface Shape<Type> {
  readonly [carries]: Type;
}

/**
 * A test of a declared type that no shape can express. An interface that extends this one reads the
 * type from `this['declared']`, and gives `'fits'` or `never` as its `verdict`.
 */
export interface TypeRule {
  readonly declared: unknown;
  readonly verdict: 'fits';
  /** What the compiler shows for a use that fails. */
  readonly complaint: unknown;
}

/** What an attribute demands of the things of these types that it is put on. `unknown` demands nothing. */
export type Demands<Type extends AnyType, Target, Instance = unknown, Rule = unknown> = {
  [Each in Type]: { target: Target; instance: Instance; rule: Rule };
};

/** The demands of a handler's options. */
export type DemandsIfAny<Type extends AnyType, Target, Instance> = unknown extends Target & Instance
  ? unknown
  : Demands<Type, Target, Instance>;

type Part = 'target' | 'instance' | 'rule';

/** What is demanded for any of these types. */
export type Demanded<All, Type, Which extends Part> = Type extends keyof All
  ? All[Type][Which & keyof All[Type]]
  : unknown;

/** A getter's function gives what the getter holds. */
export type CodeOf<Target> = Target extends AnyFunction ? Target : () => Target;

// Where a generic type leaves a verdict open, the compiler goes by its possible values, and there is only one.
type IfFits<Verdict extends 'fits'> = { fits: unknown }[Verdict];

/** `unknown` if the declared type passes the rule or may, and else the rule's complaint. */
export type Obeying<Rule, Declared> = Rule extends TypeRule
  ? IfFits<(Rule & { declared: Declared })['verdict']> | Rule['complaint']
  : unknown;

/** `unknown` if the class's instances fit or may, and else `never`. */
export type Within<Instance, Owner> = unknown extends Instance
  ? unknown
  : IfFits<[Owner] extends [Instance] ? 'fits' : never>;
