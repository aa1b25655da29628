import { shared } from '../core/global-state.js';
import type { Where } from '../core/messages.js';
import type { DeclarationRecord, DispatcherRecord } from '../core/registry/records.js';
import type { Dispatcher, Phase } from '../core/types/model.js';

/** Keeps a program from starting while something looks at it. */
export interface Hold {
  skips(declaration: DeclarationRecord): boolean;
  /** Stands in for `init` and `run`. */
  halt(): Promise<never>;
}

export interface TracedCall {
  readonly declaration: DeclarationRecord;
  readonly phase: Phase;
  readonly outcome: string | Error | undefined;
}

/** Where the floors above plug in. */
interface DispatchHooks {
  hold?: Hold | undefined;
  onDispatcher?(dispatcher: DispatcherRecord): void;
  /** A dispatcher has work that is due, or is waiting for a handler. */
  onWork?: (() => void) | undefined;
  /** A handler begins or, if it has an outcome, its promise has settled. */
  trace?: ((call: TracedCall) => void) | undefined;
  /** Runs the program's own call of `end()`. */
  aroundEnd?: ((end: () => Promise<void>) => Promise<void>) | undefined;
  /** The work before `end` is through, and its handlers begin. */
  onEndPhase?(dispatcher: DispatcherRecord): void;
  onReset?(dispatcher: DispatcherRecord): void;
  /** Set once another release is loaded. These reach all releases, this one too. A page has only the phases. */
  joined?: Pick<Dispatcher, 'check' | 'init' | 'end'> & {
    reset?: Dispatcher['reset'];
    disposalOf?(target: object): (() => Promise<void>) | undefined;
    /** Starts the `end` handlers as the process exits, and returns what is left waiting. */
    endNow?(): Where[];
  };
}

export const dispatchHooks: DispatchHooks = shared('dispatch hooks', () => ({}));
