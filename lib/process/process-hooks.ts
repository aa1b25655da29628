// All that ties the library to a process. The browser build has `no-process-hooks.ts` in its place.

import { shared } from '../copies/shared.js';
import { dispatchHooks } from '../dispatch/hooks.js';
import { end, sharedDispatcher } from '../dispatch/phases.js';
import { inheritCheckOnly } from './check-only.js';
import { hostProcess } from './host.js';
import { Shutdown } from './shutdown.js';
import { watchExit } from './watch-exit.js';

const program = shared('process', (): { shutdown?: Shutdown | undefined } => ({}));

/** Makes `end` run however the process stops. */
export function hookShutdown(endTimeout: number): void {
  const host = hostProcess();
  if (!host) return;
  program.shutdown ??= new Shutdown(host, endTimeout);
  dispatchHooks.onReset = (dispatcher) => {
    if (dispatcher !== sharedDispatcher || dispatcher.interrupted) return;
    program.shutdown?.unhook();
    program.shutdown = undefined;
  };
}

/** `end`, under the deadline if there is one. */
export function endInTime(): Promise<void> {
  return program.shutdown?.end() ?? end();
}

export function watchProcess(): void {
  inheritCheckOnly();
  watchExit();
}
