// `types/` holds the public types and their helpers. It has no run-time code, and imports only
// types from `core/`. This file has the basic types, on which the other files build.

/** When a handler runs. */
export type Phase = 'declare' | 'check' | 'init' | 'end';

/** What a declaration holds. */
export type ReferentType = 'CODE' | 'CLASS' | 'FIELD' | 'ARRAY' | 'HASH' | 'SCALAR';

/** What the `types` option takes: the referent types and their two groups. */
export type TypeName = ReferentType | 'VAR' | 'ANY';

/** `PARAM` is not a `ReferentType`, so that a handler gets parameters only if it asks for them. */
export type AnyType = ReferentType | 'PARAM';

export type Expand<Name extends TypeName | 'PARAM'> = Name extends 'ANY'
  ? ReferentType
  : Name extends 'VAR'
    ? 'SCALAR' | 'ARRAY' | 'HASH'
    : Name;

/** How the declaration is written in the source. */
export type Kind =
  'class' | 'method' | 'getter' | 'setter' | 'field' | 'accessor' | 'function' | 'value';

/**
 * Hides the name of an alias that the package does not export. A library's declarations then spell
 * the type out, where they would fail to import it.
 */
export type Unnamed<Type> = Type;

export type Key = string | symbol;

// biome-ignore lint/suspicious/noExplicitAny: the one type that fits every function and is callable
export type AnyFunction = (...args: any[]) => any;

// biome-ignore lint/suspicious/noExplicitAny: the one type that fits every class and is constructible
export type Constructor = new (...args: any[]) => any;

/** Any class, abstract ones and those with a private constructor included. */
export type AnyClass = (NewableFunction | Constructor) & { prototype: object };

// A symbol, unlike the other brands: any `Record<string, unknown>` might have a string key, and so
// could not be told from a box.
declare const scalarBrand: unique symbol;

/** A box from `scalar()`, or a live view of a field. */
export interface Scalar<Value = unknown> {
  value: Value;
  readonly [scalarBrand]: true;
}

/** A place in the source. Both parts are `undefined` when it is unknown. */
export interface Location {
  readonly file: string | undefined;
  readonly line: number | undefined;
}

/** The argument of `reset`. */
export interface ResetOptions {
  /** Also makes `check` run again. */
  check?: boolean;
  /** Disposes of every declaration instead. */
  forget?: boolean;
}

/** Runs handlers in phases. */
export interface Dispatcher {
  check(): Promise<void>;
  init(): Promise<void>;
  end(): Promise<void>;
  /** For tests: ends what is running, and makes its declarations due again. */
  reset(options?: ResetOptions): Promise<void>;
  /** The latest phase that has begun. */
  readonly phase: Phase;
}

/**
 * A minimal `AbortSignal`, for a project that has the types of neither Node nor the DOM. It is no
 * interface, because a library's declarations can spell out only an alias.
 */
type BareSignal = {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
  throwIfAborted(): void;
};

/** The project's `AbortSignal` type, if it has one. ECMAScript itself defines none. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Own } }
  ? Own
  : BareSignal;

/** The second argument of `start`. */
export interface StartOptions {
  /** Aborts the start. It has no effect once the scope has started. */
  signal?: Signal | undefined;
}

/** `Symbol.asyncDispose`, in a project whose `lib` has it. */
type AsyncDispose = SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol }
  ? Key
  : never;

/** The scope that `start` returns. `await using` ends it too. */
export type Scope<Value = unknown> = {
  /** What `build` returned. */
  readonly value: Value;
  /**
   * Runs the scope's `end` handlers, and forgets the scope. Later calls return the same promise.
   */
  readonly end: () => Promise<void>;
} & { readonly [Key in AsyncDispose]: () => Promise<void> };
