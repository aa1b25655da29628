import type { AnyFunction, AnyType, Unnamed } from './model.js';

/**
 * What `shape<T>()` returns: a value that carries a type, for places where only a value can be
 * written.
 */
export interface Shape<Type> {
  readonly '~carries': Type;
}

/**
 * A test of a declared type that no shape can express. An interface that extends this one reads the
 * type from `this['declared']`, and gives `'fits'` or `never` as its `verdict`.
 */
export interface TypeRule {
  readonly declared: unknown;
  /** `true` for a value in a plain call or `attach`, as opposed to a member of a class. */
  readonly plain?: boolean;
  readonly verdict: 'fits';
  /** What the compiler shows for a use that fails. */
  readonly complaint: unknown;
}

/**
 * The types that an attribute requires of its subjects, for each `Type`. `unknown` requires
 * nothing.
 */
export type Demands<Type extends AnyType, Target, Instance = unknown, Rule = unknown> = {
  [Each in Type]: { target: Target; instance: Instance; rule: Rule };
};

/**
 * The `Demands` of a handler's options, or `unknown` if they have neither `target` nor `instance`.
 * `object | undefined` is the `Instance` that is inferred from an ordinary `Handler`.
 */
export type DemandsIfAny<Type extends AnyType, Target, Instance> = Unnamed<
  [unknown, object | undefined] extends [Target, Instance]
    ? unknown
    : Demands<Type, Target, Instance>
>;

/** Turns `[A] | [B]` into `A & B`, and `never` into `unknown`. */
export type AllOf<Boxes> = (Boxes extends [infer Each] ? (each: Each) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

type Part = 'target' | 'instance' | 'rule';

/** Reads one part of the `Demands` in `All`, for any of the types in `Type`. */
export type Demanded<All, Type, Which extends Part> = Unnamed<
  Type extends keyof All ? All[Type][Which & keyof All[Type]] : unknown
>;

/**
 * The function type for a `target`. A target that is not a function means a getter that returns it.
 */
export type CodeOf<Target> = Target extends AnyFunction ? Target : () => Target;

// For a generic type the verdict stays unresolved. The compiler then uses its constraint, `'fits'`,
// so the type passes.
export type IfFits<Verdict extends 'fits'> = { fits: unknown }[Verdict];

/**
 * `unknown` if the declared type passes the rule or is generic, and otherwise the rule's
 * `complaint`.
 */
export type Obeying<Rule, Declared> = Rule extends TypeRule
  ? IfFits<(Rule & { declared: Declared })['verdict']> | Rule['complaint']
  : unknown;

/** The rule as it applies to a plain value. */
export type OnPlainValue<Rule> = Rule & { plain: true };

/** `unknown` if the class's instances fit `Instance` or are generic, and otherwise `never`. */
export type Within<Instance, Owner> = unknown extends Instance
  ? unknown
  : IfFits<[Owner] extends [Instance] ? 'fits' : never>;
