/** Runs work in the async context in which it was made, so that `AsyncLocalStorage` sees that one's stores. */
export interface AsyncContext {
  runInAsyncScope<Result>(work: () => Result): Result;
}

type AsyncHooks = { AsyncResource: new (type: string) => AsyncContext };

const NO_CONTEXT: AsyncContext = { runInAsyncScope: (work) => work() };
let hooks: AsyncHooks | null | undefined;

/** The CommonJS build defines it. */
declare const builtInRequire: ((name: string) => AsyncHooks) | undefined;

/**
 * The module is not imported, because browsers have none. A Node that is too old to have
 * `getBuiltinModule` loads the CommonJS build, which can require it.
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
