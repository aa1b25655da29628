import { runInNewContext } from 'node:vm';
import { Watch } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** For each step, whether it was reported. */
function reportsOf(collection, steps) {
  let count = 0;
  const watched = Watch(() => count++)({ collection, key: {} });
  return steps.map((step) => {
    count = 0;
    step(watched.collection, watched.key);
    return count;
  });
}

for (const [realm, global] of Object.entries({
  this: globalThis,
  another: runInNewContext('this'),
})) {
  test(`a WeakMap of ${realm} realm reports only what changes it`, () => {
    const remove = (map, key) => map.delete(key);
    const blank = (map, key) => map.set(key, undefined);
    const fill = (map, key) => map.set(key, key);
    const steps = [remove, blank, blank, fill, fill, remove, remove, (map) => map.delete(1)];
    assert.equal(reportsOf(new global.WeakMap(), steps), [0, 1, 0, 1, 0, 1, 0, 0]);
  });

  test(`a WeakSet of ${realm} realm reports only what changes it`, () => {
    const remove = (set, key) => set.delete(key);
    const add = (set, key) => set.add(key);
    assert.equal(reportsOf(new global.WeakSet(), [remove, add, add, remove]), [0, 1, 0, 1]);
  });
}

for (const List of [Headers, FormData, URLSearchParams]) {
  test(`${List.name} reports only what changes it`, () => {
    const remove = (list) => list.delete('a');
    const set = (list) => list.set('a', '1');
    const append = (list) => list.append('a', '1');
    assert.equal(reportsOf(new List(), [remove, set, set, append, remove]), [0, 1, 0, 1, 1]);
  });
}

test.run();
