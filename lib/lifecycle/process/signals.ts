// The signals that ask a process to stop, and how to exit with one.

import { countOlderListeners } from '../../core/release-registry.js';

export type StopSignal = 'SIGHUP' | 'SIGINT' | 'SIGUSR2' | 'SIGTERM' | 'SIGBREAK';

/** The exit status that a shell reports for a process killed by each signal. */
const EXIT_STATUS: Record<StopSignal, number> = {
  SIGHUP: 129,
  SIGINT: 130,
  SIGUSR2: 140,
  SIGTERM: 143,
  SIGBREAK: 149,
};

/**
 * How long a repeated signal counts as the same one. A terminal signals the whole process group,
 * and a launcher such as npm then relays the signal too.
 */
const RELAY_MILLISECONDS = 500;

export function stopSignals({ platform }: NodeJS.Process): StopSignal[] {
  return ['SIGINT', 'SIGTERM', 'SIGHUP', platform === 'win32' ? 'SIGBREAK' : 'SIGUSR2'];
}

/** Whether the program listens too. The signal-exit package acts only when nothing else does, so it does not count. */
export function hasOwnListener(host: NodeJS.Process, signal: StopSignal): boolean {
  const version3 = Reflect.get(host, '__signal_exit_emitter__');
  const version4 = Reflect.get(globalThis, Symbol.for('signal-exit emitter'));
  const passive = (version3?.count ?? 0) + (version4?.count ?? 0) + countOlderListeners(signal);
  return host.listenerCount(signal) > 1 + passive;
}

function afterRelay(callback: () => void): void {
  // If a handler blocks the event loop, the timer fires before the relayed signal has been read.
  // The loop reads it before the immediate, so it still counts as recent.
  setTimeout(() => setImmediate(callback), RELAY_MILLISECONDS).unref?.();
}

/** The signals received within `RELAY_MILLISECONDS`, which a launcher may be about to relay. */
export class RecentSignals {
  readonly #recent = new Set<StopSignal>();

  has(signal: StopSignal): boolean {
    return this.#recent.has(kindOf(signal));
  }

  add(signal: StopSignal): void {
    this.#recent.add(kindOf(signal));
    afterRelay(() => this.delete(signal));
  }

  delete(signal: StopSignal): void {
    this.#recent.delete(kindOf(signal));
  }
}

/**
 * Wraps `process.kill` for `RELAY_MILLISECONDS`, and calls `onSelfKill` if the program signals itself. A signal
 * does not say who sent it, so only this tells a listener that sends it again, in order to die, from a launcher.
 */
export function watchSelfKill(host: NodeJS.Process, onSelfKill: () => void): void {
  // A `kill` that was imported by name stays as it is, but Node has it call `_kill`.
  for (const key of ['kill', '_kill']) {
    const kill = Reflect.get(host, key);
    if (typeof kill !== 'function') continue;
    const watched = (pid: number, signal?: string | number): unknown => {
      if (pid === host.pid && signal !== 0) onSelfKill();
      return kill.call(host, pid, signal);
    };
    Reflect.set(host, key, watched);
    afterRelay(() => {
      if (Reflect.get(host, key) === watched) Reflect.set(host, key, kill);
    });
  }
}

export function canBeRelayed(signal: StopSignal): boolean {
  return signal === 'SIGINT' || signal === 'SIGTERM';
}

/** Some launchers relay SIGINT as SIGTERM, so the two count as one. */
function kindOf(signal: StopSignal): StopSignal {
  return canBeRelayed(signal) ? 'SIGTERM' : signal;
}

/** One turn of the event loop. It uses no timer, because those may be fake. */
export function nextTurn(): Promise<void> {
  // jsdom has no global `MessageChannel`, and a test set-up may have put a stub in its place.
  const threads = globalThis.process?.getBuiltinModule?.('node:worker_threads');
  const Channel = (threads ?? globalThis).MessageChannel as typeof MessageChannel;
  if (typeof Channel !== 'function') return Promise.resolve();
  const { port1, port2 } = new Channel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(undefined);
  });
}

/**
 * Waits until a signal that came during synchronous work has been delivered. Removing the listeners
 * first would lose it.
 */
export async function deliverSignals(): Promise<void> {
  // One turn is not enough: it may end within the event loop's current iteration, and the loop
  // reads signals only at the end of an iteration.
  for (let turn = 0; turn < 3; turn++) await nextTurn();
}

/** Kills the process with the signal itself, which tells a shell or supervisor what happened. */
export function exitWithSignal(host: NodeJS.Process, signal: StopSignal): void {
  // An `exit` listener may call `process.exit()`, which would call all the listeners again.
  host.prependListener('exit', () => host.removeAllListeners('exit'));
  // Being killed by a signal skips the `exit` listeners, in which loggers flush, so they are called here.
  try {
    host.emit('exit', EXIT_STATUS[signal]);
  } catch (error) {
    console.error(error);
  }
  const exit = (): never => host.exit(EXIT_STATUS[signal]);
  // A fallback for process 1 of a container, which survives the signal.
  setTimeout(exit, 100);
  try {
    host.kill(host.pid, signal);
  } catch {
    // Windows cannot send every signal that it can receive, and Deno needs a permission.
    exit();
  }
}
