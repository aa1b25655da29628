/** The callbacks of each signal. They share one event listener, since Node warns of a leak above ten. */
const listeners = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

function listenersOf(signal: AbortSignal): Set<() => void> {
  const known = listeners.get(signal);
  if (known) return known;
  const all = new Set<() => void>();
  listeners.set(signal, all);
  return all;
}

function notifyListeners({ target }: Event): void {
  for (const listener of listenersOf(target as AbortSignal)) listener();
}

/** Calls `listener` if the signal aborts, until the returned function is called. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const all = listenersOf(signal).add(listener);
  // Adding the same function again does nothing.
  signal.addEventListener('abort', notifyListeners);
  return () => {
    if (all.delete(listener) && !all.size) signal.removeEventListener('abort', notifyListeners);
  };
}

/** Waits until the work is done or the signal aborts. */
export function untilAborted(work: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    // After the abort the promise has resolved, so a failure can only be printed.
    const fail = (error: unknown): void => (signal.aborted ? console.error(error) : reject(error));
    work.then(resolve, fail).finally(onAbort(signal, resolve));
  });
}
