// The messages about defining and using attributes, and helpers for the messages of other folders.
// They are separate functions so that a bundler keeps only the messages in use.

import { AttributeError } from './errors.js';
import { locate, type Origin } from './location.js';
import type { Placement } from './types/event.js';
import type { Key } from './types/model.js';
import { describeIssues, type SchemaIssue } from './utils/issues.js';

/** A use together with what it was put on. */
export interface Where {
  readonly use: Origin;
  readonly subject?: { readonly symbol: Key };
}

function label({ use, subject }: Where): string {
  return subject ? `${use.name} on ${String(subject.symbol)}` : use.name;
}

export function errorAt(
  code: string,
  where: Where,
  text: string,
  extra?: ErrorOptions,
): AttributeError {
  return new AttributeError(code, `${label(where)}: ${text}`, { at: locate(where.use), ...extra });
}

export function describeLocation(where: Where): string {
  const { file, line } = locate(where.use);
  return file ? `${label(where)} (${file}:${line})` : label(where);
}

const MAX_PLACES_LISTED = 10;

/** Lists each location once, since many instances can share a location. */
export function describeLocations(all: readonly Where[]): string {
  const places = [...new Set(all.map(describeLocation))];
  const unlisted = places.splice(MAX_PLACES_LISTED).length;
  if (unlisted) places.push(`and ${unlisted} more`);
  return places.join(', ');
}

export function messageOf(thrown: unknown): string {
  try {
    return String((thrown as Error | undefined)?.message ?? thrown);
  } catch {
    return 'an unprintable value was thrown';
  }
}

export function badOption(use: Origin, option: string, expected: string): AttributeError {
  return errorAt('BAD_OPTION', { use }, `${option} must be ${expected}.`);
}

export function unknownWord(
  use: Origin,
  what: string,
  word: unknown,
  valid: readonly string[],
): AttributeError {
  const text = `unknown ${what} '${String(word)}'. Use one of: ${valid.join(', ')}.`;
  return errorAt('BAD_OPTION', { use }, text);
}

export function badTarget(where: Where, expected: string): AttributeError {
  return errorAt('BAD_TARGET', where, where.use.hint ?? `pass ${expected}.`);
}

export const NO_HANDLER =
  'Without a handler, ATTR only decorates a static method. Pass the handler as its second argument, or phases: [] for a tag.';

export function handlerAsAttribute(use: Origin, extra?: ErrorOptions): AttributeError {
  return errorAt('BAD_TARGET', { use }, `this is its handler. Write @attrs('${use.name}').`, extra);
}

export function emptyComposition(use: Origin): AttributeError {
  return errorAt('BAD_TARGET', { use }, 'its function gave no use. Return one, or a list of them.');
}

export function badArguments(where: Where, issues: readonly SchemaIssue[]): AttributeError {
  return errorAt('BAD_ARGUMENTS', where, `correct the arguments. ${describeIssues(issues, true)}`);
}

export function asyncSchema(where: Where): AttributeError {
  const text = 'its data schema is async, or threw. Use one that reports issues synchronously.';
  return errorAt('ASYNC_SCHEMA', where, text);
}

export function missingParentheses(where: Where): AttributeError {
  return errorAt('MISSING_PARENTHESES', where, `add parentheses: ${where.use.name}().`);
}

export function wrongPlace(where: Where, fix: string): AttributeError {
  return errorAt('WRONG_PLACE', where, `it cannot go here. ${fix}`);
}

const PLACES_BY_TYPE: Record<string, string> = {
  CODE: 'methods, functions',
  CLASS: 'classes',
  FIELD: 'instance fields',
  ARRAY: 'arrays',
  HASH: 'objects',
  SCALAR: 'fields, scalar() boxes',
  PARAM: 'parameters',
};

const VALUE_NOUNS: Record<string, string> = {
  ARRAY: 'array',
  HASH: 'object',
  SCALAR: 'scalar() box',
};

/** Describes a subject in JavaScript's terms, such as "a static field". */
export function describePlace({ kind, static: isStatic }: Placement, type: string): string {
  const noun = `${isStatic ? 'static ' : ''}${kind === 'value' ? VALUE_NOUNS[type] : kind}`;
  const content =
    kind !== 'value' && /ARRAY|HASH/.test(type) ? ` that holds an ${VALUE_NOUNS[type]}` : '';
  return `${/^[aeo]/.test(noun) ? 'an' : 'a'} ${noun}${content}`;
}

/** An attribute's handlers, by the types that they handle. */
type Handlers = Partial<Record<string, { wraps?: boolean; isAround?: boolean }>>;

function isWrap(handlers: Handlers): boolean {
  return Object.values(handlers).some((handler) => handler?.wraps);
}

export function wrongType(
  where: Where & { use: { args?: { length: number } }; subject: Placement },
  [found = '']: string[],
  handlers: Handlers,
): AttributeError {
  const { use, subject } = where;
  const handled = Object.keys(handlers);
  const places = handled
    .map((type) => PLACES_BY_TYPE[type])
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' and ');
  // `wrap` does not take FIELD, which has no value.
  const missing = found === 'FIELD' && isWrap(handlers) ? 'SCALAR' : found;
  const types = [...handled, missing].join("', '");
  let fix = handlers.PARAM
    ? 'Put it on a parameter, or in params()'
    : `Move it or, if the attribute is yours, give it types: ['${types}']`;
  if (subject.kind === 'field' && handlers.CODE?.wraps) {
    const args = use.args?.length ? '...' : '';
    fix += `. For a function, write ${String(subject.symbol)} = ${use.name}(${args})(() => ...)`;
  }
  return wrongPlace(
    where,
    `It goes on ${places}, and this is ${describePlace(subject, found)}. ${fix}.`,
  );
}

export function cutShort(all: Where[]): string {
  return `process.exit() cut ${describeLocations(all)} short. Call \`await end()\` first.`;
}

export function onParameter(where: Where, handlers: Handlers): AttributeError {
  const fix = isWrap(handlers)
    ? 'A parameter has no value to wrap. Put this on the method.'
    : "Parameters need 'PARAM' among the attribute's types. Add it there, or put this on the method.";
  return wrongPlace(where, fix);
}

export function behindGetter(where: Where): AttributeError {
  const cause = 'Another decorator has made this method a getter.';
  return wrongPlace(where, `${cause} Put it below that decorator, and replace in declare.`);
}

/** A use on a field, with the handlers that decide which other form of the field it would take. */
type OnField = Where & { use: { attribute: { handlers: Handlers } } };

function otherForm({ use }: OnField): string {
  return use.attribute.handlers.SCALAR?.isAround ? 'as a method' : 'with `accessor`';
}

export function needsAccessor(where: OnField): AttributeError {
  const text = `it cannot act on this plain field. Declare the field ${otherForm(where)}.`;
  return errorAt('NEEDS_ACCESSOR', where, text);
}

export function noMetadata(where: Where): AttributeError {
  const fix = Symbol.metadata
    ? 'Use one with 2023-11 decorators.'
    : 'Run without --frozen-intrinsics, or use legacy decorators.';
  return errorAt('NO_METADATA', where, `the compiler passed no decorator metadata. ${fix}`);
}

export function repeated(where: Where, first: Where): AttributeError {
  return errorAt('REPEATED', where, `it repeats ${describeLocation(first)}. Remove one.`);
}

export function unguarded(
  guard: Where & { subject: Placement },
  subclass: string,
  member: Key,
): AttributeError {
  const fix = `Put ${guard.use.name} on that ${guard.subject.kind} too.`;
  return errorAt('UNGUARDED', guard, `${subclass}.${String(member)} goes unguarded. ${fix}`);
}

export function unknownClass(where: Where): AttributeError {
  return errorAt('UNKNOWN_CLASS', where, 'its class is not known. Add @Package() to the class.');
}

export function needsPackage(where: Where): AttributeError {
  return errorAt('UNKNOWN_CLASS', where, 'it runs for each instance. Add @Package() to the class.');
}

export function fieldNeedsHook(where: OnField): AttributeError {
  const fix = `Add @Package() to the class, or declare the field ${otherForm(where)}.`;
  return errorAt('NEEDS_ACCESSOR', where, `it cannot act on this plain field. ${fix}`);
}

function unsupportedByCompiler(where: Where, cause: string, fix: string): string {
  return `${describeLocation(where)}: with this compiler, ${cause}. ${fix}, or use the plug-in.`;
}

export function makesItselfUnseen(where: Where): string {
  const cause = 'it may miss an instance that the class makes by name';
  return unsupportedByCompiler(where, cause, 'Write `new this` in a static method');
}

export function comparesItself(where: Where): string {
  const cause = 'a method that compares with the class by name may miss it';
  return unsupportedByCompiler(where, cause, 'Compare outside the class');
}

export function missesPrivates(where: Where): string {
  const cause = 'the class may miss its static #private members';
  return unsupportedByCompiler(where, cause, 'Keep those outside the class');
}

export function classNotYetMade(where: Where): AttributeError {
  const text = 'its class does not exist yet in declare. Use a later phase, and @Package().';
  return errorAt('UNKNOWN_CLASS', where, text);
}

export function lateReplace(where: Where): AttributeError {
  const text = 'only a public member can be replaced this late. Replace it in declare.';
  return errorAt('CANNOT_REPLACE', where, text);
}

export function replacesParameter(where: Where): AttributeError {
  return errorAt(
    'CANNOT_REPLACE',
    where,
    'a parameter has no value. Replace from an attribute on the method.',
  );
}

export function markReplaces(where: Where): AttributeError {
  const text =
    "mark() can replace a function only with the plug-in. Add that, or keep attach()'s result.";
  return errorAt('CANNOT_REPLACE', where, text);
}

export function badReplacement(where: Where): AttributeError {
  return errorAt('CANNOT_REPLACE', where, 'replace a function or class with another one.');
}
