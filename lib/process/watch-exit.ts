import { neverRan, stuck } from '../errors/messages.js';
import { warn } from '../errors/warn.js';
import type { DeclarationRecord } from '../registry/records.js';
import { state } from '../registry/state.js';
import { isLive } from '../registry/subjects.js';
import { hostProcess } from './host.js';

function warnIfForgotten(status: number): void {
  // After a crash or a deliberate failure, the program may just not have got as far as `run()`.
  if (status !== 0 || state.dispatcher?.phase !== 'declare') return;
  const due = state.dispatcher.unchecked.filter((declaration) => {
    const { check, init } = declaration.handler.phases;
    return (check || init) && isLive(declaration);
  });
  if (due[0]) warn(neverRan(due.length, due[0]));
}

function watchForDeadlock(host: NodeJS.Process): void {
  let suspects: Array<DeclarationRecord | undefined> = [];
  host.on('beforeExit', () => {
    const awaited = [...state.awaiting].map((dispatcher) => dispatcher.awaited);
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
  if (state.watchingExit) return;
  state.watchingExit = true;
  const host = hostProcess();
  if (!host) return;
  host.on('exit', warnIfForgotten);
  watchForDeadlock(host);
}
