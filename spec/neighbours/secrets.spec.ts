// Env with the schema libraries that people use, and the schemas of theirs that quote their input.

import { inspect } from 'node:util';
import { type } from 'arktype';
import { attachMembers, check, dispose } from 'attribute-handlers';
import { Env } from 'attribute-handlers/handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as v from 'valibot';
import { z as z4 } from 'zod';
import { z as z3 } from 'zod-3';

const split = (text) => text.split(',');

function zodSchemas(z) {
  return [
    z.enum(['on', 'off']),
    z.coerce.number().max(-1),
    z
      .string()
      .transform(split)
      .pipe(z.array(z.enum(['on', 'off']))),
    z
      .string()
      .transform((text) => JSON.parse(text))
      .pipe(z.strictObject({ port: z.number() })),
    z
      .string()
      .superRefine((text, context) =>
        context.addIssue({ code: 'custom', message: `it starts with ${text.slice(0, 4)}` }),
      ),
  ];
}

const SCHEMAS = {
  'zod 3': zodSchemas(z3),
  'zod 4': zodSchemas(z4),
  valibot: [
    v.picklist(['on', 'off']),
    v.pipe(v.string(), v.parseJson(), v.strictObject({ port: v.number() })),
    v.pipe(v.string(), v.transform(split), v.array(v.pipe(v.string(), v.email()))),
    v.pipe(
      v.string(),
      v.transform((text) => text.toUpperCase()),
      v.url(),
    ),
  ],
  arktype: [
    type("'on' | 'off'"),
    type('string.json.parse').to({ port: 'number', '+': 'reject' }),
    type('string').pipe(split, type('string.email[]')),
    type('string.integer.parse').to('number < 0'),
  ],
};

// No message has a word of these letters and digits by chance.
const word = fc.string({ unit: fc.constantFrom(...'qjzk7'), minLength: 4, maxLength: 12 });
const secret = fc
  .tuple(word, word)
  .chain(([a, b]) =>
    fc.constantFrom(
      a,
      `${a},${b}`,
      `{${a}`,
      `{"${a}":"${b}"}`,
      `{"port":"${a}"}`,
      `["${a}"]`,
      `7777${a.length}7`,
    ),
  );

async function errorFor(schema, text) {
  process.env.SECRET_SETTING = text;
  class Settings {
    static value;
  }
  attachMembers(Settings, { value: Env('SECRET_SETTING', schema) });
  const error = await check().then(
    () => assert.unreachable(`${text} was taken`),
    (thrown) => thrown,
  );
  await dispose(Settings);
  return inspect(error, { depth: 10 }).replace(/\S*[/\\]\S*/g, '');
}

for (const [library, schemas] of Object.entries(SCHEMAS)) {
  test(`${library}: no part of a value is printed`, () => {
    const property = fc.asyncProperty(fc.constantFrom(...schemas), secret, async (schema, text) => {
      assert.not.match(await errorFor(schema, text), /[qjzk7]{4}/i);
    });
    return fc.assert(property, { seed: 5, numRuns: 200 });
  });

  test(`${library}: what the schema wants is still said`, async () => {
    assert.match(await errorFor(schemas[0], 'qqqq'), /on.*off|off.*on/);
  });
}

test.run();
