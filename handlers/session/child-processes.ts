import type { Child, ChildExit } from './types.js';

export function isChild(value: unknown): value is Child {
  return typeof (value as Child | undefined)?.on === 'function' && 'exitCode' in (value as object);
}

function exitOf(child: Child, error?: unknown): ChildExit {
  const exit = { pid: child.pid, code: child.exitCode, signal: child.signalCode };
  if (child.pid !== undefined && error === undefined) return exit;
  return { ...exit, error: error ?? new Error('the child process could not be spawned') };
}

export function exitIfEnded(child: Child): ChildExit | undefined {
  return child.exitCode === null && child.signalCode === null ? undefined : exitOf(child);
}

/** Reports the child's end, unless the returned function is called first. */
export function onExit(child: Child, report: (exit: ChildExit) => void): () => void {
  let failure: unknown;
  const onEnd = (): void => report(exitOf(child, failure));
  function onError(error: unknown): void {
    // An abort through spawn's `signal` option is not a failure, and is followed by `exit`.
    if ((error as Error).name !== 'AbortError') failure ??= error;
    // A child that could not be spawned has no pid, and emits no `exit`.
    if (child.pid === undefined) onEnd();
  }
  child.on('exit', onEnd);
  child.on('error', onError);
  return () => {
    child.off('exit', onEnd);
    child.off('error', onError);
  };
}
