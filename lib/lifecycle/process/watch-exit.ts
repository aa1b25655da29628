import { warn } from '../../core/errors.js';
import type { Where } from '../../core/messages.js';
import type { DeclarationRecord } from '../../core/registry/records.js';
import { printUndelivered } from '../../core/undelivered.js';
import { pendingDeclarations } from '../handler-call.js';
import { dispatchHooks } from '../hooks.js';
import { sharedDispatcher } from '../phases.js';
import { hostProcess } from './host.js';
import { neverRan, stuck } from './messages.js';
import { giveUpOnRollBack } from './shutdown-hooks.js';

/** The handlers and failing checks that are skipped if the program exits now, without having begun a phase. */
function workNeverRun(): Where[] {
  const { startUp, followsReset } = sharedDispatcher.runState;
  if (sharedDispatcher.phase !== 'declare' || followsReset) return [];
  const due = startUp.waiting.filter(({ handler: { phases } }) => phases.check || phases.init);
  const failing = [...startUp.checks].filter((check) => check.problem());
  return [...failing, ...due];
}

function warnIfNeverRun(status: number): void {
  // After a crash or a deliberate failure, the program may just not have got as far as `run()`.
  const due = status === 0 ? workNeverRun() : [];
  if (due[0]) warn(neverRan(due.length, due[0]));
}

function watchForDeadlock(host: NodeJS.Process): void {
  let pendingAtLastDrain: DeclarationRecord[] = [];
  host.on('beforeExit', () => {
    const pending = pendingDeclarations();
    // A handler that was already pending when the loop last drained is stuck. The latest is named,
    // since the others may only be waiting for that one.
    const deadlocked = pending.findLast((declaration) => pendingAtLastDrain.includes(declaration));
    if (deadlocked) {
      warn(stuck(deadlocked));
      if (!giveUpOnRollBack()) host.exit(1);
    }
    // Another `beforeExit` listener may have just started these handlers, so they get one more turn
    // of the loop.
    pendingAtLastDrain = pending;
    if (pending.length) setTimeout(() => {});
  });
}

/** Reports what an exit would pass over in silence: a missing `run()`, a stuck handler, and undelivered errors. */
export function watchExit(): void {
  const host = hostProcess();
  if (!host) return;
  dispatchHooks.onWork = () => {
    // The warnings are about programs that really run.
    if (dispatchHooks.hold) return;
    dispatchHooks.onWork = undefined;
    host.on('exit', warnIfNeverRun);
    host.on('exit', printUndelivered);
    watchForDeadlock(host);
  };
}
