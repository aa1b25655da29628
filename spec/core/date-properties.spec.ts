import strict from 'node:assert/strict';
import { unwrap } from 'attribute-handlers';
import { ReadOnly, Validate, Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { sleep, throwsCode, warningsOf } from '../support/expect.js';
import { PASS_THROUGHS } from '../support/wraps.js';

const sample = () => ({ date: new Date(5) });

function watch(value) {
  const changes = [];
  const listener = ({ path, value, previous }) =>
    changes.push([path.map(String).join('.'), value, previous]);
  return { watched: Watch(listener)(value), changes };
}

const WRAPS = {
  ...PASS_THROUGHS,
  watched: (value) => watch(value).watched,
  validated: (value) => Validate(z.any())(value),
};

for (const [how, pass] of Object.entries(WRAPS)) {
  test(`${how}: a Date takes properties, which reach the original`, async () => {
    const [raw, tag] = [sample(), Symbol('tag')];
    const wrapped = pass(raw);
    wrapped.date.label = 'x';
    assert.is(wrapped.date.label, 'x');
    assert.is(raw.date.label, 'x');

    wrapped.date[tag] = 1;
    Object.defineProperty(wrapped.date, 'hidden', { value: 2 });
    const { toJSON } = wrapped.date;
    wrapped.date.toJSON = () => toJSON.call(wrapped.date).slice(0, 4);
    delete wrapped.date.label;
    await sleep();
    for (const { date } of [raw, wrapped]) {
      assert.equal([date[tag], date.hidden, 'label' in date], [1, 2, false]);
      assert.is(JSON.stringify(date), '"1970"');
    }
  });

  test(`${how}: a Date shows what its original has gained, and is still a real one`, () => {
    const raw = sample();
    const wrapped = pass(raw);
    strict.deepEqual(wrapped.date, new Date(5));
    raw.date.label = 'x';
    assert.equal({ ...wrapped.date }, { label: 'x' });
    assert.is(+structuredClone(wrapped.date), 5);
  });
}

test('Watch reports a new property once the writing code is done, and later writes at once', async () => {
  const { watched, changes } = watch(sample());
  const { date } = watched;
  date.note = { text: 'a' };
  await sleep();
  assert.equal(changes.splice(0), [['date.note', { text: 'a' }, undefined]]);
  date.note.text = 'b';
  date.note = 1;
  assert.equal(changes.splice(0), [
    ['date.note.text', 'b', 'a'],
    ['date.note', 1, { text: 'b' }],
  ]);
  delete date.note;
  date.getTime();
  assert.equal(changes, [['date.note', undefined, 1]]);
});

const shortLabel = z.object({ date: z.any().refine(({ label = '' }) => label.length < 3) });

test('Validate takes back a new property that it refuses, says so, and throws at later writes', async () => {
  const value = Validate(shortLabel)(sample());
  const warnings = await warningsOf(() => {
    value.date.label = 'too long';
    return sleep();
  });
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /Validate.*date-properties\.spec\.ts.*label.*too late.*must fit/);
  assert.not('label' in value.date || 'label' in unwrap(value).date);

  value.date.label = 'ok';
  throwsCode(() => Object.assign(value.date, { label: 'too long' }), 'INVALID_VALUE');
  assert.is(value.date.label, 'ok');
});

test('stacked guards each see a new property once, and Watch none that is refused', async () => {
  const below = watch(sample());
  const above = watch(Validate(shortLabel)(sample()));
  for (const [value, changes] of [
    [Validate(shortLabel)(below.watched), below.changes],
    [above.watched, above.changes],
  ]) {
    const warnings = await warningsOf(() => {
      value.date.label = 'too long';
      value.date.label = 'ok';
      return sleep();
    });
    assert.is(warnings.length, 1);
    assert.equal(changes, [['date.label', 'ok', undefined]]);
  }
});

test('ReadOnly refuses a property at once, above and beneath another wrap', () => {
  const { watched } = WRAPS;
  for (const value of [
    ReadOnly()(sample()),
    ReadOnly()(watched(sample())),
    watched(ReadOnly()(sample())),
  ]) {
    assert.throws(() => Object.assign(value.date, { label: 'x' }), /not extensible/);
    throwsCode(() => Object.assign(value.date, { toJSON: () => 1 }), 'READ_ONLY');
    assert.equal(Reflect.ownKeys(unwrap(value).date), []);
  }
});

test.run();
