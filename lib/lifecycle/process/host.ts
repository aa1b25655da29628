/** The process, if there is a real one. Bundlers' browser polyfills have no `versions.node`. */
export function hostProcess(): NodeJS.Process | undefined {
  return globalThis.process?.versions?.node ? globalThis.process : undefined;
}

/** Turns an exit status of 0 into 1, and leaves any other. */
export function markFailed(host: NodeJS.Process): void {
  host.exitCode ||= 1;
}

export function isWorkerThread(host: NodeJS.Process): boolean {
  // Before 20.16 Node has no `getBuiltinModule`, but in a worker it marks `chdir` as `disabled`.
  const threads = host.getBuiltinModule?.('node:worker_threads');
  return threads ? !threads.isMainThread : 'disabled' in host.chdir;
}

function ignore(): void {}

/** Ignores write errors: once a pipe's reader has closed it, each write fails, and so would reporting that. */
export function ignoreClosedOutput({ stdout, stderr }: NodeJS.Process): void {
  for (const stream of [stdout, stderr]) stream?.off?.('error', ignore).on('error', ignore);
}

/** Waits until stdout and stderr are flushed. An exit would drop what a slow pipe has not yet taken. */
export async function drainOutput(host: NodeJS.Process): Promise<void> {
  // A worker's output goes to its parent, which lives on and need not read it.
  if (isWorkerThread(host)) return;
  for (const stream of [host.stdout, host.stderr]) {
    if (stream?.writableLength) await new Promise((resolve) => stream.write('', resolve));
  }
}
