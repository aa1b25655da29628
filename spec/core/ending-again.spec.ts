// A clean-up that calls the very function that is running it.
import { dispose, end, init, reset, start } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const codeOf = (promise) =>
  promise.then(
    () => 'resolved',
    (error) => error.code,
  );

/** Declares a clean-up that calls `again` and then fails. Its `calls` has what `again` returned. */
function declareFailingCleanUp(again) {
  const calls = [];
  const cleanUp = OnEnd()(() => {
    calls.push(again());
    throw new Error('it leaked');
  });
  return { calls, cleanUp };
}

test.before.each(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

test("a scope's end gives the first call's promise, to its own clean-up and afterwards", async () => {
  const scope = await start(() => declareFailingCleanUp(() => scope.end()));
  const ending = scope.end();
  assert.is(await codeOf(ending), 'END_FAILED');
  assert.is(scope.value.calls.length, 1);
  assert.is(scope.value.calls[0], ending);
  assert.is(scope.end(), ending);
});

test('if the program is ending that scope, both get the failure', async () => {
  const scope = await start(() => declareFailingCleanUp(() => scope.end()));
  assert.is(await codeOf(end()), 'END_FAILED');
  assert.equal(await Promise.all(scope.value.calls.map(codeOf)), ['END_FAILED']);
});

test("a clean-up's end() leaves the failure to the first call", async () => {
  const { calls } = declareFailingCleanUp(end);
  await init();
  assert.is(await codeOf(end()), 'END_FAILED');
  assert.equal(await Promise.all(calls.map(codeOf)), ['resolved']);
});

test('so does its dispose()', async () => {
  const { calls, cleanUp } = declareFailingCleanUp(() => dispose(cleanUp));
  await init();
  assert.is(await codeOf(dispose(cleanUp)), 'END_FAILED');
  assert.equal(await Promise.all(calls.map(codeOf)), ['resolved']);
});

test.run();
