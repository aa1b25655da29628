// `settings/` has the insides of `Env`: parsing a variable without ever showing its value, and serving
// a field that is read before `check`. It uses only the public API and `lib/core/utils/`.

import type { Schema } from 'attribute-handlers';
import { parseNow } from '../../lib/core/utils/parse-now.js';
import type { Parsed } from '../schemas/rules.js';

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

/** A variable's value as the schema gives it or, if it is bad, a function that says why. */
export type Setting = { value: unknown; problem?: undefined } | { problem(): string };

export function parseVariable(schema: Schema, text: string | undefined): Setting {
  const parsed = tryParse(schema, text);
  const isBlank = countsAsUnset(text, parsed);
  const result = isBlank ? tryParse(schema, undefined) : parsed;
  if (!result.issues) return { value: result.value };
  const { issues } = result;
  const isUnset = text === undefined || isBlank;
  return { problem: () => (isUnset ? 'it is not set' : safeMessages(schema, issues).join('; ')) };
}
