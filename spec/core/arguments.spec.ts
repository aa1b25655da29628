import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { answers } from './argument-calls.js';

// As on 0.2.0, less its second complaints about a value that was refused already.
// For a call with an `x`, each answer has the values that get it.
const recorded = JSON.parse(
  readFileSync(new URL('argument-answers.json', import.meta.url), 'utf8'),
);

test('the ready-made attributes and sessions take and refuse arguments as released', async () => {
  assert.equal(await answers(), recorded);
});

test.run();
