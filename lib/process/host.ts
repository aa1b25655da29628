/** The process, where there is a real one. Bundlers' stand-ins for browsers have no `versions.node`. */
export function hostProcess(): NodeJS.Process | undefined {
  return globalThis.process?.versions?.node ? globalThis.process : undefined;
}

/** Turns a status of 0 into 1, and leaves any other. */
export function markFailed(host: NodeJS.Process): void {
  host.exitCode ||= 1;
}

export function isWorkerThread(host: NodeJS.Process): boolean {
  // Before 20.16 Node has no `getBuiltinModule`, but it marks what a worker may not call.
  const threads = host.getBuiltinModule?.('node:worker_threads');
  return threads ? !threads.isMainThread : 'disabled' in host.chdir;
}

function ignore(): void {}

/** Once the reader of a pipe has left, each write fails, and so would reporting that failure. */
export function ignoreClosedOutput({ stdout, stderr }: NodeJS.Process): void {
  for (const stream of [stdout, stderr]) stream?.off?.('error', ignore).on('error', ignore);
}
