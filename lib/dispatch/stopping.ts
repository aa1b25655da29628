// Cuts a start short: a scope's, or the program's when the process is going down.

import { tick } from '../registry/clock.js';
import type { Call } from './call.js';
import type { LifeCycle } from './life-cycle.js';

function startingIn({ calls }: LifeCycle): Call[] {
  return [...calls.values()].filter(({ phase }) => phase !== 'end');
}

/** Starts nothing more of what is declared so far, and aborts the handlers that are starting. */
export function stop(lifeCycle: LifeCycle, reason?: unknown): void {
  lifeCycle.stoppedAt = tick();
  for (const call of startingIn(lifeCycle)) call.abort(reason);
}

/** The same, and stops waiting for those handlers. */
export function giveUp(lifeCycle: LifeCycle, reason?: unknown): void {
  stop(lifeCycle, reason);
  for (const call of startingIn(lifeCycle)) call.giveUp(reason);
}
