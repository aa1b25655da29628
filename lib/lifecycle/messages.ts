import type { AttributeError } from '../core/errors.js';
import type { Origin } from '../core/location.js';
import { badOption, badTarget, describeLocation, errorAt, type Where } from '../core/messages.js';
import type { Phase } from '../core/types/model.js';

export function nothingToDispose(use: Origin): AttributeError {
  return badTarget(
    { use },
    'a package, or a class, instance, function or value that has declarations of its own',
  );
}

export function timedOut(where: Where, phase: Phase, timeout: number): AttributeError {
  const text = `${phase} took over ${timeout} ms. Make its promise settle, or raise the timeout.`;
  return errorAt('HANDLER_TIMEOUT', where, text);
}

export function asyncDeclare(where: Where): AttributeError {
  const text = 'a declare handler must be synchronous. Move async work to check or init.';
  return errorAt('ASYNC_DECLARE', where, text);
}

export function asyncBuild(use: Origin): AttributeError {
  const expected =
    'synchronous, or what it makes after an `await` would escape the scope. Await first, or in an init hook';
  return badOption(use, 'build', expected);
}

export function startedTooLate(where: Where): AttributeError {
  const text =
    'the program is ending, has ended or has failed to start. Give what starts scopes an order above 0, so that it stops first; between tests, reset().';
  return errorAt('ALREADY_ENDED', where, text);
}

export function probableLeak(where: Where, name: string): string {
  return `10,000 instances of ${name} are kept for the end of ${describeLocation(where)}. Call dispose() on each when it is done with, or make it in start().`;
}

export function calledAfterEnd(phase: Phase): string {
  return `${phase}() does nothing after end() or a signal. To start again, as between tests, \`await reset()\`.`;
}

export function resetIncomplete(): string {
  return 'reset() misses some values without an end handler: over 10,000 were alive at once. Give them a symbol.';
}
