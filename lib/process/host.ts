/** The process, where there is a real one. Bundlers' stand-ins for browsers have no `versions.node`. */
export function hostProcess(): NodeJS.Process | undefined {
  return globalThis.process?.versions?.node ? globalThis.process : undefined;
}

export function warn(message: string): void {
  console.error(`attribute-handlers: ${message}`);
}

/** Turns a status of 0 into 1, and leaves any other. */
export function markFailed(host: NodeJS.Process): void {
  host.exitCode ||= 1;
}
