// The process listeners of `run` in releases up to 0.3.0. Each acts only when it is alone, and so do
// those of Sentry and pm2, so that together they would leave a crashed process running.

import { releases } from '../../core/release-registry.js';
import type { AnyFunction } from '../../core/types/model.js';

/** The last generation whose crash listener stays in sight of other listeners. */
const LAST_GENERATION = 3;

/** An arrow function that only calls a private method, as published or as a compiler lowers it. */
const CALLS_PRIVATE_METHOD = /^[\w$()]+\s*=>\s*(this\.#[\w$]+\(|[\w$]+\(.*\)\.call\(this\b)/;

/** Those releases keep their listeners private, so they are known by their name and their source. */
function oldListeners(event: string): AnyFunction[] {
  const listeners: AnyFunction[] = process.listeners(event as NodeJS.Signals);
  return listeners.filter((each) => each.name === event && CALLS_PRIVATE_METHOD.test(`${each}`));
}

let hidden: AnyFunction[] = [];

function restoreOldCrashListeners(): void {
  for (const listener of hidden.splice(0).reverse()) {
    process.off('uncaughtException', listener).prependListener('uncaughtException', listener);
  }
}

/** Hides the old listeners from one uncaught error. If no other listener is left, one of them gets it. */
function hideOldCrashListeners(): void {
  // After an uncaught error, Node may run another callback, which throws too, before the next tick.
  restoreOldCrashListeners();
  hidden = oldListeners('uncaughtException');
  const [first] = hidden;
  if (!first) return;
  for (const listener of hidden) process.off('uncaughtException', listener);
  // `once` removes it before the call, and `node:domain` then removes its own, so it finds no other.
  if (!process.listenerCount('uncaughtException')) process.once('uncaughtException', first);
  process.nextTick(restoreOldCrashListeners);
}

/** 0.1.0 does not tell whether it listens. Its listeners look like those of 0.2.0, which does. */
function isV01Listening(event: string): boolean {
  const isV02Listening = releases.some((each) => each.generation === 2 && each.listensTo?.(event));
  return oldListeners(event).length > (isV02Listening ? 1 : 0);
}

/** Keeps the listeners of the old releases that are loaded from making a process survive a crash or a signal. */
export function coordinateOldListeners(): void {
  const [oldest] = releases;
  if (!oldest || oldest.generation > LAST_GENERATION || !globalThis.process?.versions?.node) return;
  if (oldest.generation === 1) oldest.listensTo ??= isV01Listening;
  process.off('uncaughtExceptionMonitor', hideOldCrashListeners);
  // Prepended, so that the old listeners are gone when the monitor of our own `run` counts.
  process.prependListener('uncaughtExceptionMonitor', hideOldCrashListeners);
}
