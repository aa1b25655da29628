// `process-hooks.ts` for a browser, where there is no process.
export { end as endInTime } from '../phases.js';

function nothing(): void {}

export { nothing as hookShutdown, nothing as stopIfInterrupted, nothing as watchProcess };

export function claimExitStatus(): boolean {
  return true;
}

export function protectMain(main: () => unknown): unknown {
  return main();
}
