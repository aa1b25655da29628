// schemas/ validates the arguments of the ready-made attributes and sessions, and runs users'
// schemas. From the core it uses only public types and lib/core/utils.
//
// These rules replace a schema library, which would be larger than most of the attributes, and
// slower to load than the whole package. Mark top-level calls `/* @__PURE__ */`, so that bundlers
// can drop them.

import type { AnyFunction, Schema } from 'attribute-handlers';
import { isNonFunctionObject } from '../../lib/core/utils/guards.js';

type Refuse = (message: string, path?: PropertyKey[]) => void;

/** Validates a value, and returns it or a copy. If the rule calls `refuse`, its result is ignored. */
export type Rule<Value> = (value: unknown, refuse: Refuse) => Value;

type Rules<Values> = { [Key in keyof Values]: Rule<Values[Key]> };

export interface Issue {
  message: string;
  path: PropertyKey[];
}

/** What a user's schema gives. */
export type Parsed = Awaited<ReturnType<Schema['~standard']['validate']>>;

export function applyRule<Value>(
  rule: Rule<Value>,
  given: unknown,
): { value: Value; issues?: undefined } | { issues: Issue[] } {
  const issues: Issue[] = [];
  const value = rule(given, (message, path = []) => issues.push({ message, path }));
  return issues.length ? { issues } : { value };
}

/** Wraps a rule as a Standard Schema, for an attribute's `data` option. */
export function schemaOf<Value>(rule: Rule<Value>): Schema<Value> {
  return { '~standard': { validate: (value) => applyRule(rule, value) } };
}

function typeNameOf(value: unknown): string {
  if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return `${value}`;
  if (Array.isArray(value)) return 'array';
  const isInstance =
    isNonFunctionObject(value) && Object.getPrototypeOf(value) !== Object.prototype;
  return (isInstance && value.constructor?.name) || typeof value;
}

function wrongType(expected: string, value: unknown): string {
  return `Invalid input: expected ${expected}, received ${typeNameOf(value)}`;
}

/** A `refuse` for a nested value: it puts `key` in front of the issue's path. */
function refuseAt(key: PropertyKey, refuse: Refuse): Refuse {
  return (message, path = []) => refuse(message, [key, ...path]);
}

/** Adds a test that runs only on values that `rule` accepts. */
export function refined<Value>(
  rule: Rule<Value>,
  test: (value: Value) => unknown,
  message: string,
): Rule<Value> {
  return (given, refuse) => {
    const result = applyRule(rule, given);
    if (result.issues) {
      for (const issue of result.issues) refuse(issue.message, issue.path);
      return given as Value;
    }
    if (!test(result.value)) refuse(message);
    return result.value;
  };
}

export function satisfying<Value>(test: (value: unknown) => boolean, message: string): Rule<Value> {
  return refined((value) => value as Value, test, message);
}

export const text: Rule<string> = (value, refuse) => {
  if (typeof value !== 'string') refuse(wrongType('string', value));
  return value as string;
};

export const flag: Rule<boolean> = (value, refuse) => {
  if (typeof value !== 'boolean') refuse(wrongType('boolean', value));
  return value as boolean;
};

export const finite: Rule<number> = (value, refuse) => {
  if (!Number.isFinite(value)) refuse(wrongType('number', value));
  return value as number;
};

export const nonEmptyText: Rule<string> = /* @__PURE__ */ refined(
  text,
  Boolean,
  'Too small: expected string to have >=1 characters',
);

export function atMost(most: number, rule: Rule<number>, kind = 'number'): Rule<number> {
  return refined(rule, (value) => value <= most, `Too big: expected ${kind} to be <=${most}`);
}

function aboveZero(rule: Rule<number>): Rule<number> {
  return refined(rule, (value) => value > 0, 'Too small: expected number to be >0');
}

function wholeNumber(): Rule<number> {
  const whole = refined(finite, Number.isInteger, wrongType('int', 0));
  return atMost(Number.MAX_SAFE_INTEGER, whole, 'int');
}

export const positive: Rule<number> = /* @__PURE__ */ aboveZero(finite);
export const count: Rule<number> = /* @__PURE__ */ aboveZero(/* @__PURE__ */ wholeNumber());

export const callback: Rule<AnyFunction> = /* @__PURE__ */ satisfying(
  (value) => typeof value === 'function',
  'Expected a function',
);

export function isSchema(value: unknown): value is Schema {
  return typeof Object(value)['~standard']?.validate === 'function';
}

export const anySchema: Rule<Schema> = /* @__PURE__ */ satisfying(
  isSchema,
  'Expected a zod schema, or another Standard Schema',
);

function optional<Value>(rule: Rule<Value>): Rule<Value | undefined> {
  return (value, refuse) => (value === undefined ? value : rule(value, refuse));
}

/** An object with only the keys of `rules`. A key is optional unless it is in `required`. */
export function objectOf<Values extends object>(
  rules: Rules<Required<Values>>,
  required: (keyof Values)[] = [],
): Rule<Values> {
  return (given, refuse) => {
    const copy: Record<string, unknown> = {};
    if (!isNonFunctionObject(given) || Array.isArray(given)) {
      refuse(wrongType('object', given));
      return copy as Values;
    }
    for (const [key, rule] of Object.entries<Rule<unknown>>(rules)) {
      const check = required.includes(key as keyof Values) ? rule : optional(rule);
      const value = check(Reflect.get(given, key), refuseAt(key, refuse));
      if (key in given) copy[key] = value;
    }
    const unknown: string[] = [];
    for (const key in given) {
      if (!Object.hasOwn(rules, key)) unknown.push(`"${key}"`);
    }
    if (unknown.length) {
      refuse(`Unrecognized key${unknown.length > 1 ? 's' : ''}: ${unknown.join(', ')}`);
    }
    return copy as Values;
  };
}

/** An array of any length. Holes count as `undefined`. */
export function listOf<Item>(rule: Rule<Item>): Rule<Item[]> {
  return (given, refuse) => {
    if (Array.isArray(given)) {
      return Array.from(given, (item, position) => rule(item, refuseAt(position, refuse)));
    }
    refuse(wrongType('array', given));
    return [];
  };
}

export function tooFew(least: number): string {
  return `Too small: expected array to have >=${least} items`;
}

/** An array with one item for each rule. Items after the first `least` are optional. */
export function tuple<Items extends unknown[]>(
  rules: Rules<Items>,
  least: number = rules.length,
): Rule<Items> {
  return (given, refuse) => {
    if (!Array.isArray(given)) refuse(wrongType('tuple', given));
    else if (given.length < least) refuse(tooFew(least));
    else {
      const most = rules.length;
      if (given.length > most) refuse(`Too big: expected array to have <=${most} items`);
      const used: Rule<unknown>[] = rules.slice(0, given.length);
      return used.map((rule, position) => {
        const check = position < least ? rule : optional(rule);
        return check(given[position], refuseAt(position, refuse));
      }) as Items;
    }
    return given as Items;
  };
}

/** The `data` of an attribute that takes just these arguments. */
export function takes<Args extends unknown[]>(...rules: Rules<Args>): Schema<Args> {
  return schemaOf(tuple<Args>(rules));
}

/** The `data` of an attribute that takes this argument or none. */
export function mayTake<Arg>(rule: Rule<Arg>): Schema<[(Arg | undefined)?]> {
  return schemaOf(tuple<[Arg]>([rule], 0));
}

/**
 * Reads alternating string keys and values, as `a => 1` in a text list gives. `undefined` for any
 * other arguments.
 */
export function pairsIn(args: unknown[]): [string, unknown][] | undefined {
  const keys = args.filter((_, position) => position % 2 === 0);
  if (args.length % 2 || !keys.every((key) => typeof key === 'string')) return undefined;
  return keys.map((key, position) => [key, args[position * 2 + 1]]);
}
