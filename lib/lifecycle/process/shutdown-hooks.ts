// Installs the process's single `Shutdown`, and offers the functions through which `run` uses it.

import { shared } from '../../core/global-state.js';
import type { Batch } from '../batch.js';
import { dispatchHooks } from '../hooks.js';
import { end, sharedDispatcher } from '../phases.js';
import { hostProcess, markFailed } from './host.js';
import { Shutdown } from './shutdown.js';
import { nextTurn } from './signals.js';

const DEFAULT_END_TIMEOUT = 10_000;

const program = shared('process', (): { shutdown?: Shutdown | undefined } => ({}));

/** Makes `end` run however the process stops. */
export function installShutdown(endTimeout: number | undefined): void {
  const host = hostProcess();
  if (!host || program.shutdown) return;
  const shutdown = new Shutdown(host, endTimeout ?? DEFAULT_END_TIMEOUT);
  program.shutdown = shutdown;
  if (endTimeout) dispatchHooks.aroundEnd = (endAll) => shutdown.deadline.cover(endAll);
  dispatchHooks.onFailure = (batch) => program.shutdown?.rollBackDeadline.begin(batch as Batch);
  dispatchHooks.onEndPhase = (dispatcher) => {
    if (dispatcher === sharedDispatcher) shutdown.beginLastDeadline();
  };
  dispatchHooks.onReset = (dispatcher) => {
    if (dispatcher !== sharedDispatcher || sharedDispatcher.interrupted) return;
    shutdown.unhook();
    program.shutdown = undefined;
    dispatchHooks.aroundEnd = undefined;
  };
}

/** Calls `main`. A signal or a crash then aborts the controller, and waits for `main` to return. */
export function runAbortableMain(main: () => unknown, controller: AbortController): unknown {
  return program.shutdown ? program.shutdown.runAbortable(main, controller) : main();
}

/** Never resolves after a signal or a crash: the program must not go on, and the process exits after `end`. */
export async function haltIfInterrupted(errors: unknown[]): Promise<void> {
  if (!sharedDispatcher.interrupted) return;
  // Print the errors, since `run` will never reject with them.
  for (const error of errors.splice(0)) console.error(error);
  await new Promise(() => {});
}

/** Sets the exit status to 1, unless the program has one of its own. Returns whether it had none. */
export function setFailureStatus(): boolean {
  const host = hostProcess();
  if (host?.exitCode) return false;
  if (host) host.exitCode = 1;
  return true;
}

/**
 * `run` is about to reject with one of `errors`. In CommonJS nothing awaits it, and a listener for
 * `unhandledRejection`, such as Sentry's, would leave the program that has failed with status 0.
 */
function failIfUnhandled(errors: unknown[]): void {
  const host = hostProcess();
  if (!errors.length || !host?.listenerCount('unhandledRejection')) return;
  const onUnhandled = (reason: unknown): void => {
    if (errors.includes(reason)) markFailed(host);
  };
  host.prependOnceListener('unhandledRejection', onUnhandled);
  nextTurn().then(() => host.off('unhandledRejection', onUnhandled));
}

/**
 * Runs `end`, under the deadline if there is one. `errors` are printed if the process exits before
 * that is done.
 */
export function endWithDeadline(errors: unknown[]): Promise<void> {
  const { shutdown } = program;
  if (!shutdown) return end();
  shutdown.errorsOfRun = errors;
  return shutdown.end().finally(() => failIfUnhandled(errors));
}

/** Lets a roll-back under `run` go on without its pending handlers. Returns whether there was one. */
export function giveUpOnRollBack(): boolean {
  return !!program.shutdown?.rollBackDeadline.giveUp();
}

/** Whether this release's shutdown has a listener for this process event. */
export function listensTo(event: string): boolean {
  return !!program.shutdown?.listensTo(event);
}
