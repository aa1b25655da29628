import type { AttributeError } from '../../core/errors.js';
import type { Origin } from '../../core/location.js';
import { describeLocation, describeLocations, errorAt, type Where } from '../../core/messages.js';

export function neverRan(count: number, first: Where): string {
  return `${count} check or init handler(s) never ran, first ${describeLocation(first)}. Call \`await run()\`.`;
}

export function stuck(where: Where): string {
  return `${describeLocation(where)} can never finish: nothing is left to settle its promise. Does it await its own dispatcher?`;
}

function whileRunning(all: Where[]): string {
  return all.length ? ` while ${describeLocations(all)} still runs` : '';
}

export function exitingAnyway(reason: string, all: Where[]): string {
  return `${reason}; exiting${whileRunning(all)}.`;
}

export function endingAnyway(endTimeout: number, isInMain: boolean, all: Where[]): string {
  const late = isInMain ? 'main' : 'a handler';
  return `${late} took over ${endTimeout} ms to stop (endTimeout); ending${whileRunning(all)}.`;
}

export function rollingBackAnyway(endTimeout: number, all: Where[]): string {
  return `a failed start took over ${endTimeout} ms to roll back (endTimeout); going on${whileRunning(all)}.`;
}

export function notAwaited(all: Where[]): string {
  return `there was no time left to wait for ${describeLocations(all)}.`;
}

export function alreadyEnded(use: Origin): AttributeError {
  return errorAt(
    'ALREADY_ENDED',
    { use },
    'the end phase has begun. Call run() once, or reset() between tests.',
  );
}
