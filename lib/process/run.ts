import { dispatchHooks } from '../dispatch/hooks.js';
import { init, sharedDispatcher } from '../dispatch/phases.js';
import { alreadyEnded } from '../errors/messages.js';
import { callOf } from '../location/call-of.js';
import { checkOptions, MILLISECONDS } from '../options/rules.js';
import { hostProcess, markFailed } from './host.js';
import { endInTime, hookShutdown } from './process-hooks.js';

/** The last argument of `run`. */
export interface RunOptions {
  /** Milliseconds that `end` may take before the process exits anyway. Default: 10,000. */
  endTimeout?: number;
}

/** After a signal or a crash the program must not go on: the process exits once `end` is through. */
async function stopIfInterrupted(): Promise<void> {
  if (sharedDispatcher.interrupted) await new Promise(() => {});
}

async function endProgram(hasFailed: boolean): Promise<void> {
  const host = hostProcess();
  try {
    await stopIfInterrupted();
    await endInTime().finally(stopIfInterrupted);
  } catch (error) {
    // Rejecting would replace the program's own error or exit status with this one.
    if (hasFailed || host?.exitCode) return console.error(error);
    if (host) markFailed(host);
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
export function run<Result>(main: () => Result, options?: RunOptions): Promise<Awaited<Result>>;
export function run(options?: RunOptions): Promise<void>;
export function run(main: undefined, options?: RunOptions): Promise<void>;
export async function run(
  first?: (() => unknown) | RunOptions,
  second?: RunOptions,
): Promise<unknown> {
  const call = callOf('run', run);
  const main = typeof first === 'function' ? first : undefined;
  const options = ((main ? second : (first ?? second)) ?? {}) as RunOptions;
  checkOptions(call, options, { endTimeout: MILLISECONDS });
  if (dispatchHooks.hold) return dispatchHooks.hold.halt();
  if (sharedDispatcher.phase === 'end') throw alreadyEnded(call);
  hookShutdown(options.endTimeout ?? 10_000);

  let result: unknown;
  try {
    await init();
    await stopIfInterrupted();
    if (!main) return undefined;
    result = await main();
  } catch (error) {
    await endProgram(true);
    throw error;
  }
  await endProgram(false);
  return result;
}
