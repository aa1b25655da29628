import { ATTR, type Schema } from 'attribute-handlers';
import { z } from 'zod';
import { badSetting, USE_STATIC_FIELD } from './messages.js';
import { schemaArgument } from './schemas/arguments.js';
import type { Parsed } from './schemas/parse.js';
import { parseNow } from './schemas/parse.js';

const VAGUE = 'the schema refuses it';

/** What a schema throws tends to quote its input, so it is dropped, not kept as a cause. */
function parseQuietly(schema: Schema, text: string | undefined): Parsed {
  try {
    return parseNow(schema, text) ?? { issues: [{ message: 'the schema threw, or is async' }] };
  } catch {
    return { issues: [{ message: 'the schema threw' }] };
  }
}

function wordsOf(text: string): string {
  return ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()} `;
}

/** A setting may be a secret, so a message that could show it is left out. */
function safeMessage(issue: { message: string; code?: string }, text: string): string {
  const quotesValue = wordsOf(issue.message).includes(wordsOf(text));
  const hasNoWords = !wordsOf(text).trim();
  const showsValue = hasNoWords ? !!text && issue.message.includes(text) : quotesValue;
  return showsValue || issue.code === 'unrecognized_keys' ? VAGUE : issue.message;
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
export const Env = ATTR(
  {
    name: 'Env',
    types: ['SCALAR'],
    data: z.tuple([z.string().min(1), schemaArgument]),
    repeatable: false,
    refuse: (place) => !place.static && USE_STATIC_FIELD,
  },
  (event) => {
    const [variable, schema] = event.data;
    const text = globalThis.process?.env[variable];
    const result = parseQuietly(schema, text);
    if (result.issues) {
      const problems =
        text === undefined
          ? ['it is not set']
          : result.issues.map((issue) => safeMessage(issue, text));
      throw badSetting(event, variable, problems.join('; '));
    }
    event.referent.value = result.value;
  },
);
