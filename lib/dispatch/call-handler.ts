import type { AttributeError } from '../errors/attribute-error.js';
import { handlerFailed, timedOut } from '../errors/messages.js';
import { eventOf } from '../event/event.js';
import { checkValue, MILLISECONDS } from '../options/rules.js';
import type { DeclarationRecord } from '../registry/records.js';
import { isThenable } from '../types/guards.js';
import type { Phase } from '../types/model.js';

/** How a handler ended: with an error, or without. */
export type Outcome = AttributeError | undefined;

function startTimer(
  onTimeout: () => void,
  limit: number,
): ReturnType<typeof setTimeout> | undefined {
  try {
    return setTimeout(onTimeout, limit);
  } catch {
    // workerd allows no timer while a module loads, and no I/O either: nothing there can be slow.
    return undefined;
  }
}

function settle(
  declaration: DeclarationRecord,
  phase: Phase,
  result: PromiseLike<unknown>,
  limit: number | undefined,
): Promise<Outcome> {
  return new Promise((resolve) => {
    const timer = limit && startTimer(() => resolve(timedOut(declaration, phase, limit)), limit);
    Promise.resolve(result)
      .then(
        () => resolve(undefined),
        (cause) => resolve(handlerFailed(declaration, phase, cause)),
      )
      .finally(() => clearTimeout(timer));
  });
}

/** Calls one handler. It never throws or rejects, and makes a promise only if the handler did. */
export function callHandler(
  declaration: DeclarationRecord,
  phase: Phase,
): Outcome | Promise<Outcome> {
  const { handler, use } = declaration;
  try {
    const { timeout } = handler;
    const limit = typeof timeout === 'function' ? timeout(use.data as never) : timeout;
    if (limit !== undefined) checkValue(use, 'timeout', limit, MILLISECONDS);
    const result = handler.run(eventOf(declaration, phase), declaration);
    return isThenable(result) ? settle(declaration, phase, result, limit) : undefined;
  } catch (cause) {
    return handlerFailed(declaration, phase, cause);
  }
}
