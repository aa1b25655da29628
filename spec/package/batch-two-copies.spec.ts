import { createRequire } from 'node:module';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import * as imported from '../../dist/handlers.js';

const required = createRequire(import.meta.url)('../../dist/handlers.cjs');

test("one copy's batch covers the values of both copies", () => {
  assert.is.not(imported.batch, required.batch);
  const heard = [];
  const listener = ({ path }) => heard.push(path.join('.'));
  const schema = z.object({ row: z.object({ n: z.number() }) });
  const state = imported.Watch(listener)(required.Validate(schema)({ row: { n: 1 } }));
  const { row } = state;
  const isRefusal = (error) => error.code === 'INVALID_VALUE';
  for (const { batch } of [imported, required]) {
    const detach = () => {
      state.row = { n: 'x' };
      row.n = 'y';
    };
    assert.throws(() => batch(detach), isRefusal);
    assert.throws(() => Object.assign(row, { n: 'x' }), isRefusal);
    batch(() => {
      row.n = 'x';
      row.n = 1;
      assert.equal(heard, []);
    });
    assert.equal(heard.splice(0), ['row.n', 'row.n']);
  }
});

test("a method's write to an accessor that the other copy guards is reported", () => {
  class Row {
    @required.Validate(z.number()) accessor qty = 1;
    #calls = 0;
    add() {
      this.qty += ++this.#calls;
    }
  }
  const heard = [];
  imported
    .Watch(({ value }) => heard.push(value))(new Row())
    .add();
  assert.equal(heard, [2]);
});

test.run();
