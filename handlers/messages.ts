// Every message of the ready-made attributes.
import {
  type AnyFunction,
  AttributeError,
  type Declaration,
  type Location,
} from 'attribute-handlers';
import { describeIssues, plainIssues, type SchemaIssue } from '../lib/core/utils/issues.js';
import type { Issue } from './schemas/rules.js';

function errorAt(code: string, at: Declaration, text: string): AttributeError {
  return new AttributeError(code, `${at.name} on ${String(at.symbol)}: ${text}`, { at });
}

export const USE_ACCESSOR =
  'It could not see a plain field being reassigned: declare the field with `accessor`.';
export const USE_STATIC_FIELD = 'Put it on a static field.';
export const USE_METHOD = 'Put it on a method or a function.';

export function badSetting(at: Declaration, variable: string, problem: string): AttributeError {
  return errorAt(
    'BAD_SETTING',
    at,
    `set ${variable} in the environment to a valid value: ${problem}`,
  );
}

function warningAt({ file, line }: Location, text: string): string {
  return `attribute-handlers: ${file}:${line}: ${text}`;
}

export function firstValueLost(at: Declaration, variable: string): string {
  const problem = `${variable} is not set, so Env replaces the first value of ${String(at.symbol)} with undefined.`;
  return warningAt(at, `${problem} Give the default to the schema.`);
}

export function assignmentLost(at: Declaration, variable: string): string {
  const problem = `Env replaces what was assigned to ${String(at.symbol)} before check.`;
  return warningAt(at, `${problem} Set ${variable}, or assign after check().`);
}

function earlyRead(at: Declaration, { file, line }: Location): string {
  const reader = file ? `${file}:${line}` : 'some code';
  return `attribute-handlers: ${reader} read ${String(at.symbol)} before check`;
}

export function readTooEarly(
  at: Declaration,
  variable: string,
  reader: Location,
  isVariableUnchanged: boolean,
): string {
  const fix = isVariableUnchanged
    ? 'Its schema does not always give the same, so read the setting later.'
    : 'Load the env file first, or read the setting later.';
  return `${earlyRead(at, reader)}, and got another value than ${variable} gives now. ${fix}`;
}

export function readWhileInvalid(
  at: Declaration,
  variable: string,
  reader: Location,
  problem: string,
): string {
  return `${earlyRead(at, reader)}. Set ${variable} in the environment to a valid value: ${problem}`;
}

export function invalidValue(
  at: Declaration,
  what: string,
  issues: readonly SchemaIssue[],
): AttributeError {
  const text = `${what} must fit the schema. ${describeIssues(issues)}`;
  return Object.assign(errorAt('INVALID_VALUE', at, text), { issues: plainIssues(issues) });
}

export function copiedBySchema(at: Declaration): string {
  const problem = `${String(at.symbol)} stored a copy of an object that its schema changed, and a write has gone to only one of the two.`;
  const fix =
    'To share the object, write only values that the schema leaves as they are. For a copy, assign a snapshot.';
  return warningAt(at, `${problem} ${fix}`);
}

export function copiedForEachPlace(at: Declaration): string {
  const problem = `${String(at.symbol)} stored a copy for each of a row's two places, and a write has gone to only one of them.`;
  const fix =
    'To share the row, fill the second place after assigning. Or give each place its own object.';
  return warningAt(at, `${problem} ${fix}`);
}

export function cannotUndo(at: Declaration): AttributeError {
  const text =
    'this change to a non-extensible object could not be undone. Replace the object instead.';
  return errorAt('INVALID_VALUE', at, text);
}

export function badBatch(at: AnyFunction, fix: string): AttributeError {
  return new AttributeError('BAD_ARGUMENTS', `batch: ${fix}, as in batch(() => { ... }).`, { at });
}

export function asyncBatch(at: AnyFunction, problem: string): AttributeError {
  const text = `batch: the function ${problem}, but a batch cannot wait. Await first, and then make the changes in a synchronous function.`;
  return new AttributeError('ASYNC_BATCH', text, { at });
}

export function cannotUndoInBatch(at: AnyFunction, action: string): AttributeError {
  const text = `batch: cannot ${action}, because that could not be undone. Do it after the batch, or assign a changed copy.`;
  return new AttributeError('CANNOT_UNDO', text, { at });
}

export function asyncSchema(at: Declaration): AttributeError {
  return errorAt(
    'ASYNC_SCHEMA',
    at,
    'its schema is async, or threw. Use one that reports issues synchronously.',
  );
}

export function readOnly(at: Declaration, action: string): AttributeError {
  return errorAt('READ_ONLY', at, `cannot ${action}: it is read-only. Change a copy instead.`);
}

export function onGenerator(at: Declaration): AttributeError {
  const text =
    "it cannot go here. A generator's items can be read only once: return them as an array.";
  return errorAt('WRONG_PLACE', at, text);
}

export function deprecation({ symbol, file, line }: Declaration, advice = ''): string {
  return `${String(symbol)} (${file}:${line}) is deprecated. ${advice}`.trimEnd();
}

export function badTalismans(at: AnyFunction): AttributeError {
  const text =
    'talisman: pass a package or a class, and then names or an object from names to schemas.';
  return new AttributeError('BAD_ARGUMENTS', text, { at });
}

export function unknownTalisman(at: AnyFunction, name: unknown): AttributeError {
  const text = `getSubs: no talisman is called ${String(name)}. Correct the name, or pass the attribute itself.`;
  return new AttributeError('UNKNOWN_ATTRIBUTE', text, { at });
}

export function unknownFunction(at: AnyFunction, name: string): AttributeError {
  const text = `No function with a talisman is called ${name}. Give its name as Package::name, or the function itself.`;
  return new AttributeError('BAD_TARGET', text, { at });
}

export function badClearTarget(at: AnyFunction): AttributeError {
  const text =
    "Memoize.clear: pass a function, or an instance or class and, if any, a method's key.";
  return new AttributeError('BAD_TARGET', text, { at });
}

export function notMemoized(at: AnyFunction, member: PropertyKey | undefined): AttributeError {
  const what = member === undefined ? 'this target' : `${String(member)} of this target`;
  const text = `Memoize.clear: ${what} has no Memoize. Pass the function that Memoize gave, or an instance or class and the key of a method that has it.`;
  return new AttributeError('BAD_TARGET', text, { at });
}

export function badClearOptions(at: AnyFunction, issues: Issue[]): AttributeError {
  // These issues are our own, so a page with `Memoize` can do without `describeIssues`.
  const texts = issues.map(({ message, path }) =>
    path.length ? `${path.join('.')}: ${message}` : message,
  );
  const text = `Memoize.clear: correct the options. ${texts.join('; ')}`;
  return new AttributeError('BAD_OPTION', text, { at });
}
