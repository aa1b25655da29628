import { type } from 'arktype';
import { attach, attrs, definePackage } from 'attribute-handlers';
import { talisman } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as v from 'valibot';
import { z as z4 } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod-3';
import { throwsCode } from '../support/expect.js';

const withZod = (z) => z.object({ role: z.optional(z.string()), name: z.optional(z.string()) });
const withValibot = v.object({ role: v.optional(v.string()), name: v.optional(v.string()) });
const withArktype = type({ 'role?': 'string', 'name?': 'string' });
const same = (value) => value;

const ORDERED = {
  'zod 4': withZod(z4),
  'zod 4, transformed': withZod(z4).transform(same),
  'zod/mini': withZod(mini),
  'zod 3': withZod(z3),
  'zod 3, refined': withZod(z3).refine(same),
  valibot: withValibot,
  'valibot, in a pipe': v.optional(v.pipe(withValibot, v.transform(same))),
};
const UNORDERED = { arktype: withArktype, 'arktype, in a pipe': withArktype.pipe(same) };

function reader(schema) {
  const pkg = definePackage('People');
  const { Who } = talisman(pkg, { Who: schema });
  return (text) => Who.get(attach(() => {}, attrs(`Who(${text})`), { package: pkg }));
}

for (const [library, schema] of Object.entries({ ...ORDERED, ...UNORDERED })) {
  test(`${library}: an object schema takes an object, or keys and values`, () => {
    const read = reader(schema);
    assert.equal(
      [read('name => "ada"'), read('{ name => "ada" }'), read('')],
      [{ name: 'ada' }, { name: 'ada' }, {}],
    );
    throwsCode(() => read('name => 1'), 'BAD_ARGUMENTS', 'name');
  });
}

for (const [library, schema] of Object.entries(ORDERED)) {
  test(`${library}: it takes its fields in order, and drops no value`, () => {
    const read = reader(schema);
    assert.equal(
      [read('"admin", "ada"'), read('"admin"')],
      [{ role: 'admin', name: 'ada' }, { role: 'admin' }],
    );
    throwsCode(() => read('"a", "b", "c"'), 'BAD_ARGUMENTS', 'at most 2: role, name');
    throwsCode(() => read('name => "ada", rol => "admin"'), 'BAD_ARGUMENTS', 'no field rol');
    throwsCode(() => read('{ rol => "admin" }'), 'BAD_ARGUMENTS', 'no field rol');
  });
}

for (const [library, schema] of Object.entries(UNORDERED)) {
  test(`${library}: it does not guess at an order, or take a value for a key`, () => {
    throwsCode(() => reader(schema)('"admin"'), 'BAD_ARGUMENTS', 'name each');
    throwsCode(() => reader(schema)('"admin", "ada"'), 'BAD_ARGUMENTS', 'name each');
  });
}

test("a schema for a list is still one, and a loose object's other keys are kept", () => {
  for (const list of [v.tuple([v.string()]), type(['string']), z3.tuple([z3.string()])])
    assert.equal(reader(list)('"a"'), ['a']);
  assert.equal(reader(z4.looseObject({ name: z4.string().optional() }))('other => 1'), {
    other: 1,
  });
});

test.run();
