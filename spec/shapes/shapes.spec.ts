// Each class behaves with an attribute as it does without, unless the manual says otherwise.
import { isDeepStrictEqual } from 'node:util';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { limitsInManual, limitsOf, runName } from './limits.js';
import { ATTRIBUTES, moduleName, SHAPES, shapesFor } from './shapes.js';
import { runShapes, SET_UPS } from './toolchains.js';

/** What tsc says of any class with a legacy class decorator and a static `#member`. It emits all the same. */
const LEGACY_RULE = /^(?!nothing).*error TS18036:/;

const DID_ITS_WORK = {
  hook: ({ started, made }) => isDeepStrictEqual(started, [...Array(made).keys()]),
  wrap: ({ wrapped, made }) => wrapped === made,
  Deprecated: ({ warnings }) => warnings > 0,
};

function outcomeOf(result, plain, attribute) {
  if (result.advice.length === 1) return 'warns';
  const isSame =
    !result.advice.length &&
    isDeepStrictEqual(result.seen, plain.seen) &&
    result.made === plain.made;
  return isSame && DID_ITS_WORK[attribute](result) ? 'same' : 'differs';
}

function expectedOf(shape, run) {
  const limits = limitsOf(shape).filter(({ runs }) => runs.includes(run));
  if (!limits.length) return 'same';
  return limits.some(({ warns }) => warns) ? 'warns' : 'differs';
}

for (const setUp of SET_UPS) {
  test(`the shapes on ${setUp.name}`, async () => {
    const { results, complaints } = await runShapes(setUp);
    const surprises = complaints.filter((line) => !LEGACY_RULE.test(line));
    for (const shape of shapesFor(setUp.dialect)) {
      const plain = results[moduleName(shape, 'nothing')];
      assert.ok(plain.made, `${shape.name} makes no instance: ${JSON.stringify(plain)}`);
      for (const attribute of ATTRIBUTES) {
        const result = results[moduleName(shape, attribute)];
        const expected = expectedOf(shape, runName(setUp, attribute));
        if (outcomeOf(result, plain, attribute) === expected) continue;
        surprises.push({ shape: shape.name, attribute, expected, plain, result });
      }
    }
    assert.equal(surprises, []);
  });
}

test("the manual's table has what the shapes show, and nothing else", () => {
  const summary = (limits) => {
    const claims = limits.flatMap(({ name, runs, warns }) => [
      ...runs.map((run) => `${name}: ${run}`),
      ...(warns ? [`${name}: warns`] : []),
    ]);
    return [...new Set(claims)].sort();
  };
  assert.equal(summary(limitsInManual()), summary(SHAPES.flatMap(limitsOf)));
});

test.run();
