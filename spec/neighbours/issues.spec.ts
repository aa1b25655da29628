// `error.issues` with the schema libraries that people use, whose own issues quote the input.
import { inspect } from 'node:util';
import { type } from 'arktype';
import { ATTR } from 'attribute-handlers';
import { Validate } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as v from 'valibot';
import { z as z4 } from 'zod';
import { z as z3 } from 'zod-3';

const SECRET = 'hunter2';

const ofZod = (z) => [z.number(), z.enum(['on']), z.literal('on'), z.string().email()];
const translated = ({ received }) => `${received} ist keine Zahl`;
const SCHEMAS = {
  'zod 4': ofZod(z4).map((each) => z4.tuple([z4.object({ field: each })])),
  'zod 3': ofZod(z3).map((each) => z3.tuple([z3.object({ field: each })])),
  valibot: [
    v.number(),
    v.number(translated),
    v.picklist(['on']),
    v.union([v.number(), v.literal('on')]),
    v.pipe(v.string(), v.email()),
    v.pipe(v.string(), v.startsWith('prefix')),
  ].map((each) => v.tuple([v.object({ field: each })])),
  ArkType: ['number', "'on'", 'string.email'].map((field) => type([{ field }])),
};

function issuesOf(action) {
  try {
    action();
  } catch (error) {
    return error.issues;
  }
  assert.unreachable('nothing was thrown');
}

for (const [library, schemas] of Object.entries(SCHEMAS)) {
  test(`${library}: issues have a message and a path, and no part of the input`, () => {
    for (const schema of schemas) {
      const callers = [Validate(schema)(() => {}), ATTR({ name: 'Tag', phases: [], data: schema })];
      for (const call of callers) {
        const issues = issuesOf(() => call({ field: SECRET }));
        assert.not.match(inspect(issues, { depth: null, showHidden: true }), SECRET.slice(0, 4));
        assert.equal(issues, [{ message: issues[0].message, path: [0, 'field'] }]);
        assert.match(issues[0].message, /\w{4}/);
      }
    }
  });
}

test('an unknown key is in neither the message nor the path', () => {
  const schemas = [
    z4.object({ user: z4.strictObject({}) }),
    z3.object({ user: z3.object({}).strict() }),
    v.object({ user: v.strictObject({}) }),
  ];
  const messages = [
    'Unrecognized keys',
    'Unrecognized key(s) in object',
    'Invalid key: Expected never',
  ];
  assert.equal(
    schemas.map((schema) => issuesOf(() => Validate(schema)({ user: { [SECRET]: 1, other: 2 } }))),
    messages.map((message) => [{ message, path: ['user'] }]),
  );
});

test('valibot: a key that the schema names stays in the path, if it is missing or forbidden', () => {
  const schema = v.strictObject({ name: v.string(), role: v.never() });
  const issues = issuesOf(() => Validate(schema)({ role: SECRET }));
  assert.equal(
    issues.map(({ path }) => path),
    [['name'], ['role']],
  );
});

test("valibot: a Set's element and an object that is a Map's key add nothing to a path", () => {
  const schema = v.object({ set: v.set(v.number()), map: v.map(v.any(), v.number()) });
  const value = { set: new Set([SECRET]), map: new Map([[{ SECRET }, SECRET]]) };
  assert.equal(
    issuesOf(() => Validate(schema)(value)),
    ['set', 'map'].map((key) => ({ message: 'Invalid type: Expected number', path: [key] })),
  );
});

test("the program's own message stays whole, though it has the words of a quotation", () => {
  for (const message of ['The amount received cannot exceed it', 'Too high (was it a typo?)']) {
    const schemas = [
      v.object({ paid: v.number(message) }),
      z3.object({ paid: z3.number({ message }) }),
    ];
    for (const schema of schemas) {
      const payment = Validate(schema)({ paid: 1 });
      assert.throws(
        () => Object.assign(payment, { paid: 'nine' }),
        ({ issues }) => issues[0].message === message,
      );
    }
  }
});

test.run();
