import type {
  AnyFunction,
  AnyType,
  Constructor,
  Key,
  Kind,
  Location,
  Phase,
  ReferentType,
  Scalar,
  Signal,
} from './model.js';
import type { AnyAttribute, Package } from './package.js';
import type { CodeOf, Demanded } from './shape.js';

interface Referents {
  CODE: AnyFunction;
  PARAM: AnyFunction & Constructor;
  CLASS: Constructor;
  FIELD: undefined;
  ARRAY: unknown[];
  HASH: Record<PropertyKey, unknown>;
  SCALAR: Scalar;
}

/** What a declaration holds if its attribute has a `target`. */
interface Targets<Target> extends Pick<Referents, 'PARAM' | 'FIELD'> {
  CODE: CodeOf<Target>;
  CLASS: Target;
  ARRAY: Target;
  HASH: Target;
  SCALAR: Scalar<Target>;
}

type Replacement<Type, Target> = unknown extends Target
  ? unknown
  : Type extends 'CODE'
    ? CodeOf<Target>
    : Target;

/** Where an attribute is written, as the `refuse` option sees it. */
export interface Placement<Type extends AnyType = ReferentType> {
  readonly symbol: Key;
  readonly kind: Type extends 'PARAM' ? 'parameter' : Kind;
  readonly static: boolean;
  readonly private: boolean;
}

/** A declaration of one type. */
export interface DeclarationOf<Type extends AnyType, Data, Target = unknown, Instance = object>
  extends Placement<Type>,
    Location {
  /** The package of the declaration, not of the handler. */
  readonly package: Package;
  /** What the declaration holds now, replacements included. */
  readonly referent: (unknown extends Target ? Referents : Targets<Target>)[Type];
  /** The attribute's name. */
  readonly name: string;
  /** The arguments, or the output of the `data` schema. */
  readonly data: Data;
  /** `undefined` only for an entry that a package's `fetch` hook added. */
  readonly attribute: AnyAttribute | undefined;
  readonly type: Type;
  /** The object under construction, for a declaration that is made per instance. */
  readonly instance: Instance | undefined;
  /** Puts another value in the declaration's place. */
  replace(this: void, value: Replacement<Type, Target>): void;
}

type InstanceOr<Instance> = unknown extends Instance ? object : Instance;

type Entry<Type extends AnyType, Data, All> = DeclarationOf<
  Type,
  Data,
  Demanded<All, Type, 'target'>,
  InstanceOr<Demanded<All, Type, 'instance'>>
>;

/** One use of an attribute, as look-ups report it. Testing `type` narrows `referent`. */
export type Declaration<
  Type extends AnyType = ReferentType,
  Data = unknown,
  All = unknown,
> = Type extends 'PARAM'
  ? DeclarationOf<Type, Data> & { readonly index: number }
  : Type extends AnyType
    ? Entry<Type, Data, All>
    : never;

/** What a handler gets. Testing `type` narrows `referent`. */
export type AttributeEvent<
  Type extends AnyType = ReferentType,
  Data = unknown,
  All = unknown,
  State = Record<string, unknown>,
> = Declaration<Type, Data, All> & {
  readonly attribute: AnyAttribute;
  readonly phase: Phase;
  /** An object that belongs to this declaration, and is the same in every phase. */
  readonly state: State;
  /** Aborts while this call is pending, if its result is no longer wanted. */
  readonly signal: Signal;
};

/** The function that an attribute calls. A promise that it returns is awaited. */
export type Handler<Type extends AnyType = ReferentType, Data = unknown> = (
  event: AttributeEvent<Type, Data>,
) => unknown;
