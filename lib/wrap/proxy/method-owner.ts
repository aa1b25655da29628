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
  /** Gives an object that is on its way out the proxy that it should have. `lower` is the reverse. */
  lift(value: unknown, key?: unknown): unknown;
}
