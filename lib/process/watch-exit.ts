import { dispatchHooks } from '../dispatch/hooks.js';
import { sharedDispatcher } from '../dispatch/phases.js';
import { neverRan, stuck } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import type { DeclarationRecord, DispatcherRecord } from '../registry/records.js';
import { hostProcess } from './host.js';

function warnIfForgotten(status: number): void {
  // After a crash or a deliberate failure, the program may just not have got as far as `run()`.
  const due = status === 0 ? sharedDispatcher.neverRun() : [];
  if (due[0]) warn(neverRan(due.length, due[0]));
}

function watchForDeadlock(host: NodeJS.Process, awaiting: Set<DispatcherRecord>): void {
  let suspects: Array<DeclarationRecord | undefined> = [];
  host.on('beforeExit', () => {
    const awaited = [...awaiting].map((dispatcher) => dispatcher.awaited);
    const culprit = awaited.find((declaration) => suspects.includes(declaration));
    if (culprit) {
      warn(stuck(culprit));
      host.exit(1);
    }
    // Another `beforeExit` listener may have just started it, so it gets one more turn of the loop.
    suspects = awaited;
    if (awaited.length) setTimeout(() => {});
  });
}

/** Reports the two ways in which a program would otherwise exit with work silently undone. */
export function watchExit(): void {
  const host = hostProcess();
  if (!host) return;
  const awaiting = new Set<DispatcherRecord>();
  let isListening = false;
  dispatchHooks.onWork = (dispatcher) => {
    if (dispatcher.awaited) awaiting.add(dispatcher);
    else awaiting.delete(dispatcher);
    // The warnings are about programs that really run.
    if (isListening || dispatchHooks.hold) return;
    isListening = true;
    host.on('exit', warnIfForgotten);
    watchForDeadlock(host, awaiting);
  };
}
