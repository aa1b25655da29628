import type {
  AnyAttribute,
  AnyFunction,
  AnyType,
  Constructor,
  Key,
  Kind,
  Location,
  Package,
  Phase,
  ReferentType,
  Scalar,
} from './model.js';
import type { Signal } from './signal.js';

interface Referents {
  CODE: AnyFunction;
  PARAM: AnyFunction & Constructor;
  CLASS: Constructor;
  FIELD: undefined;
  ARRAY: unknown[];
  HASH: Record<PropertyKey, unknown>;
  SCALAR: Scalar;
}

/** Where an attribute is written, as the `refuse` option sees it. */
export interface Placement<Type extends AnyType = ReferentType> {
  readonly symbol: Key;
  readonly kind: Type extends 'PARAM' ? 'parameter' : Kind;
  readonly static: boolean;
  readonly private: boolean;
}

/** A declaration of one type. */
export interface DeclarationOf<Type extends AnyType, Data> extends Placement<Type>, Location {
  /** The package of the declaration, not of the handler. */
  readonly package: Package;
  /** What the declaration holds now, replacements included. */
  readonly referent: Referents[Type];
  /** The attribute's name. */
  readonly name: string;
  /** The arguments, or the output of the `data` schema. */
  readonly data: Data;
  /** `undefined` only for an entry that a package's `fetch` hook added. */
  readonly attribute: AnyAttribute | undefined;
  readonly type: Type;
  /** The object under construction, for a declaration that is made per instance. */
  readonly instance: object | undefined;
  /** Puts another value in the declaration's place. */
  readonly replace: (value: unknown) => void;
}

/** One use of an attribute, as look-ups report it. Testing `type` narrows `referent`. */
export type Declaration<Type extends AnyType = ReferentType, Data = unknown> = Type extends 'PARAM'
  ? DeclarationOf<Type, Data> & { readonly index: number }
  : Type extends AnyType
    ? DeclarationOf<Type, Data>
    : never;

/** What a handler gets. Testing `type` narrows `referent`. */
export type AttributeEvent<Type extends AnyType = ReferentType, Data = unknown> = Declaration<
  Type,
  Data
> & {
  readonly attribute: AnyAttribute;
  readonly phase: Phase;
  /** An object of the declaration's own, the same in every phase. */
  readonly state: Record<string, unknown>;
  /** Aborts while this call is pending, if its result is no longer wanted. */
  readonly signal: Signal;
};

/** The function that an attribute calls. A promise that it returns is awaited. */
export type Handler<Type extends AnyType = ReferentType, Data = unknown> = (
  event: AttributeEvent<Type, Data>,
) => unknown;
