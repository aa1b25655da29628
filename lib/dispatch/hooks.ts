import { shared } from '../copies/shared.js';
import type { Where } from '../errors/messages.js';
import type { DeclarationRecord, DispatcherRecord } from '../registry/records.js';
import type { Dispatcher } from '../types/model.js';

/** Keeps a program from starting while something looks at it. */
export interface Hold {
  skips(declaration: DeclarationRecord): boolean;
  /** Stands in for `init` and `run`. */
  halt(): Promise<never>;
}

/** Where the floors above plug in. */
interface DispatchHooks {
  hold?: Hold | undefined;
  onDispatcher?(dispatcher: DispatcherRecord): void;
  /** A dispatcher has work that is due, or has begun or ceased to wait for a handler. */
  onWork?: ((dispatcher: DispatcherRecord) => void) | undefined;
  onReset?(dispatcher: DispatcherRecord): void;
  /** Another release's phases, joined with the shared dispatcher's. */
  joined?: Pick<Dispatcher, 'check' | 'init' | 'end'> & {
    /** Starts the other's `end` as the process exits, and returns what is left waiting. */
    endNow(): Where | undefined;
  };
}

export const dispatchHooks: DispatchHooks = shared('dispatch hooks', () => ({}));
