// Outside a batch, `Watch` reports what 0.3.0 did, in the same order.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as core from 'attribute-handlers';
import * as handlers from 'attribute-handlers/handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { mustExecute, ROOT } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';
import { edits, hasBad, isObject, model, objectsIn, perform } from '../support/random-edits.js';

const folder = join(linkedProject(), 'released');
const installed = join(folder, 'node_modules/attribute-handlers');
mkdirSync(installed, { recursive: true });
const tarball = join(ROOT, 'spec/package/release-0.3.0.tar.gz');
await mustExecute('tar', ['-xzf', tarball, '-C', installed]);
const entry = join(folder, 'index.mjs');
const from = (file) => `export * from './node_modules/attribute-handlers/dist/${file}';`;
writeFileSync(entry, from('index.js') + from('handlers.js'));
const released = await import(pathToFileURL(entry).href);
const ours = { ...core, ...handlers };

const STACKS = {
  'Watch alone': (watch) => [watch],
  'Watch above Validate': (watch, validate) => [validate, watch],
  'Watch below Validate': (watch, validate) => [watch, validate],
};

/** Runs the script, and lists each report and refusal. An object is named by when it was first met. */
function transcriptOf({ attach, scalar, unwrap, Validate, Watch }, stack, script) {
  const numbers = new Map();
  const nameOf = (value) => {
    if (!isObject(value)) return value;
    if (!numbers.has(unwrap(value))) numbers.set(unwrap(value), numbers.size);
    return `#${numbers.get(unwrap(value))}`;
  };
  const contentsOf = (copy) => (copy instanceof Date ? +copy : [...copy].flat().map(nameOf));
  const changes = [];
  const validate = Validate(z.any().refine((value) => !hasBad(value, unwrap)));
  const watch = Watch((change, { type }) => changes.push([change, type]));
  const box = attach(scalar(model()), stack(watch, validate));
  const held = objectsIn(box.value, unwrap);
  return script.map((edit) => {
    try {
      perform(edit, box, held);
    } catch (error) {
      if (error.code !== 'INVALID_VALUE') throw error;
      return ['refused', changes.splice(0).length];
    }
    return changes.splice(0).map(([change, type]) => {
      const isCopy = !!Object.getOwnPropertyDescriptor(change, 'previous').get;
      const previous = isCopy ? contentsOf(change.previous) : nameOf(change.previous);
      return [type, change.path.map(nameOf), nameOf(change.value), previous];
    });
  });
}

for (const [title, stack] of Object.entries(STACKS)) {
  test(`${title}: the reports are those of 0.3.0`, () => {
    const agrees = (script) =>
      assert.equal(transcriptOf(ours, stack, script), transcriptOf(released, stack, script));
    fc.assert(fc.property(edits(25), agrees), {
      seed: 26,
      numRuns: 200,
      includeErrorInReport: true,
    });
  });
}

test("a batch leaves another release's values to that release", () => {
  const heard = [];
  const theirs = released.Watch(({ value }) => heard.push(value))({ n: 0 });
  const mine = ours.Watch(({ value }) => heard.push(value))({ n: 0 });
  const change = () => {
    theirs.n = 1;
    mine.n = 2;
    throw new RangeError();
  };
  assert.throws(
    () => ours.batch(change),
    (error) => error instanceof RangeError,
  );
  assert.equal([theirs.n, mine.n, heard], [1, 0, [1]]);
});

test.run();
