// Replaces `process-hooks.ts` in the browser build, where there is no process.
export { end as endWithDeadline } from '../phases.js';

function noop(): void {}

export { noop as installShutdown, noop as haltIfInterrupted, noop as watchProcess };

export function setFailureStatus(): boolean {
  return true;
}

export function runAbortableMain(main: () => unknown): unknown {
  return main();
}
