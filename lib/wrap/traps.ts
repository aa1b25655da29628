import type { Key } from '../core/types/model.js';

/** Makes the call that a trap has intercepted, with the same arguments or with others. */
export type Proceed = (args?: unknown[]) => unknown;

/** What a `wrap` factory returns: the standard Proxy traps, and four more. */
// biome-ignore lint/suspicious/noExplicitAny: with `deep`, a target is any object that was reached
export interface Traps<Target extends object = any> extends ProxyHandler<Target> {
  /** Sees each method call, whether the method runs against the proxy or the real object. */
  call?(target: Target, key: Key, args: unknown[], proceed: Proceed): unknown;
  /** Sees the calls of built-in methods that change their object, such as `push` or `Map#set`. */
  mutate?(target: Target, key: Key, args: unknown[], proceed: Proceed): unknown;
  /**
   * Sees the calls of a class's own methods that run on the real object, where no trap sees writes.
   */
  realCall?(target: Target, key: Key, args: unknown[], proceed: Proceed): unknown;
  /** With `deep`, is called each time an object is read out of `parent`, with the key if any. */
  nested?(value: object, parent: Target, key: unknown): void;
}

export const TRAP_NAMES: string[] = /* @__PURE__ */ Object.getOwnPropertyNames(Reflect).concat(
  'call',
  'mutate',
  'realCall',
  'nested',
);
