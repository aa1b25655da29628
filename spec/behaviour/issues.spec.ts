import { ATTR, check, createDispatcher, dispose } from 'attribute-handlers';
import { Env, Validate } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { rejectsCode, throwsCode } from '../support/expect.js';

const Order = z.object({ rows: z.array(z.object({ qty: z.number().min(1, 'at least one') })) });
const TOO_FEW = [{ message: 'at least one', path: ['rows', 0, 'qty'] }];

test('Validate lists what is wrong with a first value, a write and an assignment', () => {
  class Form {
    @Validate(Order) accessor order = { rows: [{ qty: 1 }] };
  }
  const form = new Form();
  const attempts = [
    () => Validate(Order)({ rows: [{ qty: 0 }] }),
    () => Object.assign(form.order.rows[0], { qty: 0 }),
    () => Object.assign(form, { order: { rows: [{ qty: 0 }] } }),
  ];
  for (const attempt of attempts)
    assert.equal(throwsCode(attempt, 'INVALID_VALUE').issues, TOO_FEW);
});

test('a path is always a list, and for arguments it starts with their position', () => {
  const whole = throwsCode(
    () => Validate(z.array(z.number()).min(1, 'empty'))([]),
    'INVALID_VALUE',
  );
  assert.equal(whole.issues, [{ message: 'empty', path: [] }]);
  const save = Validate(z.tuple([z.string(), z.number('a number')]))(() => {});
  const { issues } = throwsCode(() => save('a', 'b'), 'INVALID_VALUE');
  assert.equal(issues, [{ message: 'a number', path: [1] }]);
});

test("a data schema lists its own issues, without the library's hints", () => {
  const Route = ATTR({ name: 'Route', phases: [], data: z.string('a string') });
  const { issues } = throwsCode(() => Route('/'), 'BAD_ARGUMENTS', 'z.tuple');
  assert.equal(issues, [{ message: 'a string', path: [] }]);
});

test("a handler's failure keeps the issues of its cause", async () => {
  const dispatcher = createDispatcher();
  const bad = () => Validate(Order)({ rows: [{ qty: 0 }] });
  const Loads = ATTR({ name: 'Loads', dispatcher }, bad);
  Loads()([]);
  const { errors } = await rejectsCode(dispatcher.check(), 'CHECK_FAILED');
  assert.equal([errors[0].code, errors[0].issues], ['INVALID_VALUE', TOO_FEW]);
});

test('the errors of Env have none', async () => {
  class Settings {
    @Env('ISSUES_UNSET', z.string()) static secret;
  }
  const error = await rejectsCode(check(), 'CHECK_FAILED');
  await dispose(Settings);
  assert.equal([error.issues, error.errors[0].issues], [undefined, undefined]);
});

test.run();
