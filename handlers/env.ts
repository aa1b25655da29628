import { ATTR, type Schema } from 'attribute-handlers';
import { badSetting, USE_STATIC_FIELD } from './messages.js';
import { type Parsed, parseNow } from './schemas/parse.js';
import { anySchema, nonEmptyText, takes } from './schemas/rules.js';
import type { SchemaAttribute } from './type-rules.js';

const GENERIC_PROBLEM = 'the schema refuses it';

/** Drops what the schema throws, rather than keep it as a cause: it tends to quote the input. */
function tryParse(schema: Schema, text: string | undefined): Parsed {
  try {
    return parseNow(schema, text) ?? { issues: [{ message: 'the schema threw, or is async' }] };
  } catch {
    return { issues: [{ message: 'the schema threw' }] };
  }
}

/**
 * Dummy inputs, two of each sort of wrong value. A message that quotes its input differs between
 * the two.
 */
const decoys = (): string[] => [
  ...['?', '~', '-99999998', '-99999999', '99999999998', '99999999999', '0.25', '0.75'],
  ...['?'.repeat(5000), '~'.repeat(5001), '[]', '[ ]', '{}', '{ }'],
];

/**
 * The message, and the message without the "received ..." ending in which some libraries quote the
 * value.
 */
function messageVariants({ message }: { message: string }): string[] {
  return [message, message.replace(/,? (but )?received .*| \(was .*/s, '')];
}

/** A setting may be a secret, so a message is shown only if the schema also gives it for two decoys. */
function safeMessages(schema: Schema, issues: NonNullable<Parsed['issues']>): string[] {
  const decoyMessages = decoys().map((decoy) =>
    tryParse(schema, decoy).issues?.flatMap(messageVariants),
  );
  const isGeneral = (wording: string): boolean =>
    decoyMessages.filter((each) => each?.includes(wording)).length > 1;
  return [
    ...new Set(issues.map((issue) => messageVariants(issue).find(isGeneral) ?? GENERIC_PROBLEM)),
  ];
}

/** `PORT=` is how shells and env files say "not set", and coercion would make it 0. */
function countsAsUnset(text: string | undefined, result: Parsed): boolean {
  if (text === undefined || text.trim()) return false;
  return !!result.issues || result.value === 0 || result.value === 0n;
}

/**
 * Fills a static field from an environment variable in `check`. Errors never show the value.
 *
 * @example
 * class Settings {
 *   @Env('EXAMPLE_PORT', z.coerce.number().default(8080)) static port: number;
 * }
 * await check();
 * console.log(Settings.port); // 8080
 */
export const Env = /* @__PURE__ */ ATTR(
  {
    name: 'Env',
    types: ['SCALAR'],
    data: /* @__PURE__ */ takes(nonEmptyText, anySchema),
    repeatable: false,
    refuse: (place) => !place.static && USE_STATIC_FIELD,
  },
  (event) => {
    const [variable, schema] = event.data;
    const text = globalThis.process?.env[variable];
    const parsed = tryParse(schema, text);
    const isBlank = countsAsUnset(text, parsed);
    const result = isBlank ? tryParse(schema, undefined) : parsed;
    if (result.issues) {
      const problems =
        text === undefined || isBlank ? ['it is not set'] : safeMessages(schema, result.issues);
      throw badSetting(event, variable, problems.join('; '));
    }
    event.referent.value = result.value;
  },
) as unknown as SchemaAttribute<'SCALAR', [name: string]>;
