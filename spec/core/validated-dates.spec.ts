import { scalar } from 'attribute-handlers';
import { Validate } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';

test('a row that is written back keeps its identity only if the schema left its date alone', () => {
  let earliest = 0;
  const row = z.object({
    due: z.date().transform((date) => new Date(Math.max(date.getTime(), earliest))),
  });
  const rows = Validate(z.array(row))(scalar([{ due: new Date(1000) }]));
  const [first] = rows.value;

  rows.value = [...rows.value];
  assert.is(rows.value[0], first);

  earliest = 2000;
  rows.value = [...rows.value];
  assert.is(rows.value[0].due.getTime(), 2000);
});

test.run();
