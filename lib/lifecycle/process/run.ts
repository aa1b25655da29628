// This folder ties the shared dispatcher to the process: `run`, shutdown at a signal or a crash,
// and diagnostics. It imports only from `lifecycle/` and the layers before it. Code that is also in
// the browser build reaches the process through `process-hooks.ts`.

import { callOf, type Origin } from '../../core/location.js';
import { badOption } from '../../core/messages.js';
import { BOOLEAN, checkOptions, MILLISECONDS } from '../../core/options.js';
import type { AnyFunction, Signal } from '../../core/types/model.js';
import { isCausedByAbort } from '../handler-call.js';
import { dispatchHooks } from '../hooks.js';
import { init, sharedDispatcher } from '../phases.js';
import { alreadyEnded } from './messages.js';
import {
  endWithDeadline,
  haltIfInterrupted,
  installShutdown,
  runAbortableMain,
  setFailureStatus,
} from './process-hooks.js';

/** The last argument of `run`. */
export interface RunOptions {
  /** Milliseconds that `end` may take, and so may the work that it has to wait for. Default: 10,000. */
  endTimeout?: number;
  /** Passes `main` an `AbortSignal`. A signal or a crash aborts it, and `end` waits for `main` to return. */
  abortable?: boolean;
}

function refuseIfEnded(call: Origin): void {
  if (sharedDispatcher.phase === 'end') throw alreadyEnded(call);
}

/** Runs `end` for `run`. `errors` holds what start-up or `main` has thrown, if anything. */
async function endProgram(errors: unknown[]): Promise<void> {
  try {
    await haltIfInterrupted(errors);
    await endWithDeadline(errors).finally(() => haltIfInterrupted(errors));
  } catch (error) {
    // Rejecting would replace the program's own error or exit status with this one.
    if (errors.length || !setFailureStatus()) return console.error(error);
    throw error;
  }
}

/**
 * A program's entry. Runs `check`, `init` and `main`, and `end` however the program stops.
 * Without `main`, `end` waits until the event loop drains.
 *
 * @example
 * console.log(await run(() => 6 * 7)); // 42
 */
export function run<Result>(
  main: (signal: Signal) => Result,
  options: RunOptions & { abortable: true },
): Promise<Awaited<Result>>;
export function run<Result>(main: () => Result, options?: RunOptions): Promise<Awaited<Result>>;
export function run(options?: RunOptions): Promise<void>;
export function run(main: undefined, options?: RunOptions): Promise<void>;
export async function run(first?: AnyFunction | RunOptions, second?: RunOptions): Promise<unknown> {
  const call = callOf('run', run);
  const main = typeof first === 'function' ? first : undefined;
  // Without a `main`, the options may be the first argument.
  const options = ((main ? undefined : first) ?? second ?? {}) as RunOptions;
  checkOptions(call, options, { endTimeout: MILLISECONDS, abortable: BOOLEAN });
  if (options.abortable && !main) throw badOption(call, 'abortable', 'left out without a main');
  if (dispatchHooks.hold) return dispatchHooks.hold.halt();
  refuseIfEnded(call);
  installShutdown(options.endTimeout);

  const controller = options.abortable ? new AbortController() : undefined;
  let result: unknown;
  try {
    await init();
    await haltIfInterrupted([]);
    if (!main) return undefined;
    refuseIfEnded(call);
    result = await (controller
      ? runAbortableMain(() => main(controller.signal), controller)
      : main());
  } catch (error) {
    await endProgram(isCausedByAbort(controller?.signal, error) ? [] : [error]);
    throw error;
  }
  await endProgram([]);
  return result;
}
