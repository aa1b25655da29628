import type { Signal } from './signal.js';

/** The second argument of `start`. */
export interface StartOptions {
  /** Aborts the start. It has no effect once the scope has started. */
  signal?: Signal | undefined;
}

/** `Symbol.asyncDispose`, in a project whose `lib` has it. */
type AsyncDispose = SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol }
  ? Key
  : never;

/** What `start` gives. `await using` ends it too. */
export type Scope<Value = unknown> = {
  /** What `build` returned. */
  readonly value: Value;
  /** Runs the scope's `end` handlers, and forgets it. A second call gives the first one's promise. */
  readonly end: () => Promise<void>;
} & { readonly [Key in AsyncDispose]: () => Promise<void> };
