import { AttributeError } from '../core/errors.js';
import { describeLocation, errorAt, messageOf, type Where, wrongPlace } from '../core/messages.js';
import type { AttributeEvent } from '../core/types/event.js';

export function badTraps(where: Where): AttributeError {
  const text = 'its factory must return, synchronously, an object whose traps are functions.';
  return errorAt('BAD_TRAPS', where, text);
}

export function noTraps(event: AttributeEvent, traps: readonly string[]): AttributeError {
  const text = `its class has no trap. Give it one of the methods ${traps.join(', ')}.`;
  return new AttributeError('BAD_TRAPS', `${event.name} on ${String(event.symbol)}: ${text}`, {
    at: event,
  });
}

export function nothingToWrap(where: Where): AttributeError {
  const text =
    'on a plain field it wraps only the first value, which must be an object of one of its types. ' +
    'Declare the field with `accessor`.';
  return errorAt('NEEDS_ACCESSOR', where, text);
}

export function needsRealSelf(where: Where, key: PropertyKey, cause: unknown): AttributeError {
  const problem = `${String(key)} cannot run against a proxy (${messageOf(cause)}).`;
  return errorAt('NEEDS_REAL_SELF', where, `${problem} Give wrap the option self: 'real'.`, {
    cause,
  });
}

export function dateChangeFailed(where: Where, key: PropertyKey, cause: unknown): string {
  const change = `a change to the property ${String(key)} of a Date`;
  return `${describeLocation(where)} saw ${change} too late to throw this: ${messageOf(cause)}`;
}

export function bypassed(where: Where): AttributeError {
  return wrongPlace(where, 'A decorator above it keeps the value itself. Put it above that one.');
}
