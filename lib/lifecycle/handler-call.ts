import { handlerFailed } from '../core/error-reports.js';
import type { AttributeError } from '../core/errors.js';
import { HandlerEvent } from '../core/event.js';
import { shared } from '../core/global-state.js';
import { checkValue, MILLISECONDS } from '../core/options.js';
import type { DeclarationRecord, DispatcherRecord, ScopeRecord } from '../core/registry/records.js';
import type { Phase, Signal } from '../core/types/model.js';
import { isThenable } from '../core/utils/guards.js';
import { dispatchHooks } from './hooks.js';
import { asyncDeclare, timedOut } from './messages.js';
import { beginRun, type Frame, running } from './running.js';

/** A call is `stopped` if it was aborted or given up on, and has no error of its own. */
export type Outcome = 'passed' | 'stopped' | AttributeError;

/** The life cycle that tracks a call. */
interface CallOwner {
  /** The handler has succeeded after it was given up on. */
  onLateSuccess(call: HandlerCall): void;
}

const pending = shared('pending calls', () => new Set<HandlerCall>());

/** The declarations whose async handlers are pending, in one dispatcher or in all, the oldest first. */
export function pendingDeclarations(dispatcher?: DispatcherRecord): DeclarationRecord[] {
  return [...pending]
    .map(({ declaration }) => declaration)
    .filter(({ handler }) => !dispatcher || handler.dispatcher === dispatcher);
}

/** Whether the signal has aborted, and the error only says that the work stopped because of that. */
export function isCausedByAbort(signal: Signal | undefined, error: unknown): boolean {
  const { name, code } = Object(error);
  // `ALREADY_ENDED` is what a `start()` inside the aborted work rejects with.
  const isAbort = error === signal?.reason || name === 'AbortError' || code === 'ALREADY_ENDED';
  return isAbort && !!signal?.aborted;
}

function startTimer(
  onTimeout: () => void,
  limit: number,
): ReturnType<typeof setTimeout> | undefined {
  try {
    return setTimeout(onTimeout, limit);
  } catch {
    // workerd allows no timer while a module loads, and no I/O either: nothing there can be slow.
    return undefined;
  }
}

/**
 * One call of one handler, with its timeout and its signal. It never throws. Its fields are only
 * declared, and not `#private`: most calls are made cold, when initializing each field is costly.
 */
export class HandlerCall implements Frame {
  declare readonly declaration: DeclarationRecord;
  declare readonly phase: Phase;
  declare readonly owner: CallOwner | undefined;
  declare readonly scope: ScopeRecord | undefined;
  declare readonly isHandler: true;
  /** Set only while the handler is on the stack. */
  declare outer: Frame | undefined;
  /** After `giveUp`: the handler's `state`, which the declaration no longer shares. */
  declare state?: Record<string, unknown>;
  /** The owner's list of unfinished calls, once that has this call. */
  declare listedIn?: Map<DeclarationRecord, HandlerCall>;
  declare outcome: Outcome | undefined;
  declare private readonly onOutcome: ((call: HandlerCall) => void) | undefined;
  declare private controller?: AbortController;
  declare private timer?: ReturnType<typeof setTimeout> | undefined;
  declare private onFinished?: (() => void)[];

  constructor(
    declaration: DeclarationRecord,
    phase: Phase,
    onOutcome?: (call: HandlerCall) => void,
    owner?: CallOwner,
  ) {
    this.declaration = declaration;
    this.phase = phase;
    this.owner = owner;
    this.scope = declaration.scope;
    this.isHandler = true;
    this.onOutcome = onOutcome;
  }

  get signal(): Signal {
    this.controller ??= new AbortController();
    return this.controller.signal;
  }

  /** Resolves when the call gets its outcome. Use it only on a call that has none yet. */
  finished(): Promise<void> {
    return new Promise((resolve) => {
      this.onFinished ??= [];
      this.onFinished.push(resolve);
    });
  }

  /** Calls the handler. Returns the outcome, or nothing while the handler's promise is pending. */
  run(): Outcome | undefined {
    const { declaration, phase } = this;
    const { use, handler } = declaration;
    const { timeout } = handler;
    this.outer = running.frame;
    // A `declare` handler is part of the code that applies the use, and stays in that code's scope.
    if (phase !== 'declare') {
      // Queues the end of the synchronous run now, ahead of the handler's code after an `await`.
      running.run ??= beginRun();
      dispatchHooks.trace?.(this);
      running.frame = this;
    }
    let outcome: Outcome | undefined;
    try {
      const limit = typeof timeout === 'function' ? timeout(use.data as never) : timeout;
      if (limit !== undefined) checkValue(use, 'timeout', limit, MILLISECONDS);
      const result = handler.run(new HandlerEvent(this, phase), declaration);
      outcome = result && isThenable(result) ? this.#await(result, limit) : 'passed';
    } catch (cause) {
      outcome = this.#outcomeOfError(cause);
    } finally {
      running.frame = this.outer;
      this.outer = undefined;
    }
    if (outcome) this.#settle(outcome);
    return this.outcome;
  }

  abort(reason: unknown): void {
    if (this.outcome) return;
    this.controller ??= new AbortController();
    this.controller.abort(reason);
  }

  /** Stops waiting for the handler. It keeps running, so its `state` is split off from the declaration's. */
  giveUp(reason: unknown, outcome: Outcome = 'stopped'): void {
    this.abort(reason);
    if (this.outcome) return;
    const { declaration } = this;
    this.state = declaration.state ?? {};
    declaration.state = { ...this.state };
    this.#settle(outcome);
  }

  #await(result: PromiseLike<unknown>, limit: number | undefined): Outcome | undefined {
    const promise = Promise.resolve(result);
    if (this.phase === 'declare') {
      promise.catch(() => {});
      return asyncDeclare(this.declaration);
    }
    promise.then(
      () => this.#settle('passed'),
      (cause) => this.#settle(this.#outcomeOfError(cause)),
    );
    if (this.outcome) return undefined;
    pending.add(this);
    dispatchHooks.onWork?.();
    if (limit) this.timer = startTimer(() => this.#timeOut(limit), limit);
    return undefined;
  }

  #timeOut(limit: number): void {
    const error = timedOut(this.declaration, this.phase, limit);
    this.giveUp(error, error);
  }

  #outcomeOfError(cause: unknown): Outcome {
    if (isCausedByAbort(this.controller?.signal, cause)) return 'stopped';
    return handlerFailed(this.declaration, this.phase, cause);
  }

  #settle(outcome: Outcome): void {
    if (this.outcome) {
      // The call was given up on, so no caller is waiting for this outcome.
      if (outcome === 'passed') this.owner?.onLateSuccess(this);
      else if (outcome !== 'stopped') console.error(outcome);
      return;
    }
    this.outcome = outcome;
    if (this.timer) clearTimeout(this.timer);
    if (pending.size && pending.delete(this)) dispatchHooks.trace?.(this);
    this.listedIn?.delete(this.declaration);
    this.onOutcome?.(this);
    if (this.onFinished) for (const wake of this.onFinished) wake();
  }
}
