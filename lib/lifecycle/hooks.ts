import { shared } from '../core/global-state.js';
import type { Where } from '../core/messages.js';
import type { DeclarationRecord, DispatcherRecord } from '../core/registry/records.js';
import type { Dispatcher, Phase } from '../core/types/model.js';

/** Keeps a program from starting while the command checks or lists it. */
export interface Hold {
  skips(declaration: DeclarationRecord): boolean;
  /** Is called in place of `init`, `run` and `start`, and never resolves. */
  halt(): Promise<never>;
}

export interface TracedCall {
  readonly declaration: DeclarationRecord;
  readonly phase: Phase;
  readonly outcome: string | Error | undefined;
}

/** Callbacks that higher layers and `process/` set, to avoid import cycles. */
interface DispatchHooks {
  hold?: Hold | undefined;
  onDispatcher?(dispatcher: DispatcherRecord): void;
  /** Called when a dispatcher gets work that is due, or begins to wait for a handler. */
  onWork?: (() => void) | undefined;
  /** Called as a handler begins, and again, with an outcome, when an async handler settles. */
  trace?: ((call: TracedCall) => void) | undefined;
  /** Wraps each call of the public `end()`, to put it under the deadline. */
  aroundEnd?: ((end: () => Promise<void>) => Promise<void>) | undefined;
  /** Called when the work before `end` has finished, just before the `end` handlers run. */
  onEndPhase?(dispatcher: DispatcherRecord): void;
  /** Called with a `Batch` at each of its failures. Naming that type here would close an import cycle. */
  onFailure?(batch: object): void;
  onReset?(dispatcher: DispatcherRecord): void;
  /**
   * Set once another release is loaded: functions that reach all releases, this one included. The
   * browser build has only `check`, `init` and `end`.
   */
  joined?: Pick<Dispatcher, 'check' | 'init' | 'end'> & {
    reset?: Dispatcher['reset'];
    disposalOf?(target: object): (() => Promise<void>) | undefined;
    /** Starts the `end` handlers as the process exits, and returns the ones that did not finish. */
    endNow?(): Where[];
  };
}

export const dispatchHooks: DispatchHooks = shared('dispatch hooks', () => ({}));
