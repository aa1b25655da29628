// Every message of sessions. Where `at` is a function, the error is placed at its caller.
import {
  type AnyFunction,
  AttributeError,
  type Declaration,
  type Location,
} from 'attribute-handlers';
import type { Issue } from '../schemas/rules.js';

export const EVENT_NAME = 'An event needs a name, other than _start and _stop';
export const SIGNAL_NAME =
  "Name a signal that can be caught, such as 'HUP' or 'SIGHUP', or make one up";
export const SECONDS = 'Give a finite number of seconds, 0 or more';

function errorAt(
  code: string,
  at: Location | AnyFunction | undefined,
  text: string,
  cause?: unknown,
): AttributeError {
  return new AttributeError(code, text, cause === undefined ? { at } : { at, cause });
}

export function badArgument(at: AnyFunction, problem: string): AttributeError {
  return errorAt('BAD_ARGUMENTS', at, `${problem}.`);
}

export function badOptions(at: AnyFunction, issues: Issue[]): AttributeError {
  const problems = issues.map(({ path, message }) => [...path, message].join(': '));
  return errorAt('BAD_OPTION', at, `Correct the options. ${problems.join('; ')}`);
}

export function nothingToWire(at: AnyFunction): AttributeError {
  return errorAt(
    'BAD_TARGET',
    at,
    'Pass an instance, object or package that has session attributes, such as @Event().',
  );
}

export function duplicateHandler(
  event: string,
  first: Declaration,
  second: Declaration,
): AttributeError {
  const other = `${String(first.symbol)} (${first.file}:${first.line})`;
  return errorAt(
    'REPEATED',
    second,
    `${second.name} on ${String(second.symbol)}: ${other} handles '${event}' too. Keep one.`,
  );
}

export function namelessEvent(at: Declaration): AttributeError {
  return errorAt(
    'BAD_ARGUMENTS',
    at,
    `${at.name} on ${String(at.symbol)}: ${EVENT_NAME}. Pass one.`,
  );
}

export function aliasTaken(at: AnyFunction, alias: string): AttributeError {
  return errorAt(
    'ALIAS_TAKEN',
    at,
    `The alias '${alias}' is taken. Choose another, or await the other session's stop.`,
  );
}

export function unknownSession(at: AnyFunction, to: unknown, aliases: string[]): AttributeError {
  const what = typeof to === 'string' ? `the alias '${to}'` : 'that session';
  const known = aliases.slice(0, 20).join(', ') || 'none';
  return errorAt(
    'UNKNOWN_SESSION',
    at,
    `This kernel does not know ${what}. Pass a session of its own or an alias: ${known}.`,
  );
}

export function unknownEvent(
  at: AnyFunction,
  session: string,
  event: unknown,
  events: string[],
): AttributeError {
  const known = events.join(', ') || 'none';
  return errorAt(
    'UNKNOWN_EVENT',
    at,
    `${session} has no event '${String(event)}'. Use one that it has: ${known}.`,
  );
}

export function sessionStopped(at: AnyFunction, session: string): AttributeError {
  return errorAt(
    'SESSION_STOPPED',
    at,
    `${session} has been told to stop. Test session.alive first.`,
  );
}

export function queueFull(at: AnyFunction, session: string, maxQueue: number): AttributeError {
  return errorAt(
    'QUEUE_FULL',
    at,
    `${session} has ${maxQueue} events waiting. Post more slowly, or raise maxQueue.`,
  );
}

function reasonOf(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message;
  return typeof thrown === 'string' ? thrown : 'see the cause';
}

export function sessionFailed(
  at: Location | undefined,
  session: string,
  event: string,
  cause: unknown,
): AttributeError {
  const text = `${session} failed in '${event}': ${reasonOf(cause)}. Correct that, or handle it in a Catcher.`;
  return errorAt('SESSION_FAILED', at, text, cause);
}

export function sessionsFailed(errors: AttributeError[]): AttributeError {
  const [first] = errors;
  if (first && errors.length === 1) return first;
  const text = [
    `${errors.length} errors in sessions:`,
    ...errors.map(({ message }) => message),
  ].join('\n  ');
  return new AttributeError('SESSION_FAILED', text, { at: first, cause: first?.cause, errors });
}
