/**
 * A captured async context. Work that runs in it sees the `AsyncLocalStorage` stores from the time
 * of capture.
 */
export interface AsyncContext {
  runInAsyncScope<Result>(work: () => Result): Result;
}

type AsyncHooks = { AsyncResource: new (type: string) => AsyncContext };

const NO_CONTEXT: AsyncContext = { runInAsyncScope: (work) => work() };
let hooks: AsyncHooks | null | undefined;

/** Defined as `require` in the CommonJS build only. */
declare const builtInRequire: ((name: string) => AsyncHooks) | undefined;

/**
 * `node:async_hooks` is not imported, because browsers lack it. A Node that is too old to have
 * `getBuiltinModule` loads the CommonJS build, which can require the module.
 */
function findHooks(): AsyncHooks | null {
  const name = 'node:async_hooks';
  const host = globalThis.process;
  if (host?.getBuiltinModule) {
    return (host.getBuiltinModule(name) as AsyncHooks | undefined) ?? null;
  }
  return typeof builtInRequire === 'function' ? builtInRequire(name) : null;
}

export function captureContext(): AsyncContext {
  if (hooks === undefined) hooks = findHooks();
  return hooks ? new hooks.AsyncResource('attribute-handlers') : NO_CONTEXT;
}
