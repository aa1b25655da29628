import type { Child, ChildExit } from './types.js';

export function isChild(value: unknown): value is Child {
  return typeof (value as Child | undefined)?.on === 'function' && 'exitCode' in (value as object);
}

function exitOf(child: Child, spawnError?: unknown): ChildExit {
  const exit = { pid: child.pid, code: child.exitCode, signal: child.signalCode };
  if (child.pid !== undefined) return exit;
  return { ...exit, error: spawnError ?? new Error('the child process could not be spawned') };
}

export function pastExitOf(child: Child): ChildExit | undefined {
  return child.exitCode === null && child.signalCode === null ? undefined : exitOf(child);
}

/** Reports the child's end, unless the returned function is called first. */
export function onExit(child: Child, report: (exit: ChildExit) => void): () => void {
  // A child that could not be spawned has no pid, and emits `error` but no `exit`.
  const event = child.pid === undefined ? 'error' : 'exit';
  const listener = (error: unknown): void => report(exitOf(child, error));
  child.on(event, listener);
  return () => child.off(event, listener);
}
