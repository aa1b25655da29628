// Edits each row of a list once, as one change. Ours also validates the list, and MobX does not.
import { createRequire } from 'node:module';
import { batch, Validate } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { measure } from './measure.js';

const [library, size = 5000] = process.argv.slice(2);
const plainRows = Array.from({ length: Number(size) }, (_, id) => ({ id, name: 'row', qty: 0 }));

function editEach(rows) {
  for (const row of rows) row.qty++;
}

function withSchema(schema) {
  let checks = 0;
  const rows = Validate(schema.refine(() => ++checks))(plainRows);
  return () => {
    checks = 0;
    batch(() => editEach(rows));
    if (checks !== 1) throw new Error(`the schema ran ${checks} times`);
  };
}

/** Each gives a function that edits all rows. */
const EDITORS = {
  ours: () => withSchema(z.array(z.object({ id: z.number(), name: z.string(), qty: z.number() }))),
  unchecked: () => withSchema(z.any()),
  mobx() {
    const mobx = createRequire(import.meta.url)('mobx/dist/mobx.cjs.production.min.js');
    const rows = mobx.observable(plainRows);
    return () => mobx.runInAction(() => editEach(rows));
  },
};
const editAll = EDITORS[library]();

// The warm-up is a tenth of this, and has to reach every row.
const EDITS = Math.max(1_000_000, 10 * plainRows.length);

await measure(EDITS, (edits) => {
  let done = 0;
  for (; done < edits; done += plainRows.length) editAll();
  return done;
});
