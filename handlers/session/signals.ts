const CATCHABLE = /* @__PURE__ */ new Set(
  /* @__PURE__ */ `ABRT ALRM BREAK CHLD CONT HUP INFO INT IO IOT PIPE POLL PROF PWR QUIT STKFLT SYS TERM TRAP
   TSTP TTIN TTOU URG USR1 USR2 VTALRM WINCH XCPU XFSZ`.split(/\s+/),
);
const UNCATCHABLE = new Set(['KILL', 'STOP', 'SEGV', 'BUS', 'FPE', 'ILL']);

/**
 * Normalises a name: a real signal loses `SIG`, and a made-up name is unchanged. `undefined` for an
 * invalid name, or a signal that cannot be caught.
 */
export function signalName(given: unknown): string | undefined {
  if (typeof given !== 'string' || !given) return undefined;
  const name = given.replace(/^SIG/, '');
  if (UNCATCHABLE.has(name)) return undefined;
  return CATCHABLE.has(name) || name === 'DIE' ? name : given;
}

interface Subscription {
  receivers: Set<() => void>;
  listener(): void;
}

/** One process listener for each signal, however many sessions and kernels want it. */
const subscriptions = new Map<string, Subscription>();

function subscribe(name: string): Subscription {
  const receivers = new Set<() => void>();
  const listener = (): void => {
    for (const receive of receivers) receive();
  };
  globalThis.process?.on(`SIG${name}`, listener);
  subscriptions.set(name, { receivers, listener });
  return { receivers, listener };
}

/** Calls `receive` at each real signal of this name, until the returned function is called. */
export function listenFor(name: string, receive: () => void): () => void {
  if (!CATCHABLE.has(name)) return () => {};
  const { receivers, listener } = subscriptions.get(name) ?? subscribe(name);
  receivers.add(receive);
  return () => {
    if (!receivers.delete(receive) || receivers.size) return;
    globalThis.process?.off(`SIG${name}`, listener);
    subscriptions.delete(name);
  };
}
