import type { Key } from '../../core/types/model.js';
import type { Traits } from '../classes/traits.js';
import type { Tie } from './ties.js';

/** What a method needs to know about the proxy that it was read from. */
export interface MethodOwner extends Tie {
  readonly target: object;
  readonly proxy: object;
  readonly traits: Traits;
  /** Whether this member gets the target as its `this`, and not the proxy. */
  runsOnReal(key: Key): boolean;
  /**
   * The proxy for a value that is read from the target, or else the value itself. `unwrapIncoming` is the reverse.
   */
  wrapOutgoing(value: unknown, key?: unknown): unknown;
}
