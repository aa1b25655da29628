// The table that keeps its values in private fields of its keys.
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createPrivateTable } from '../../lib/core/utils/private-table.js';

const SOURCE = readFileSync(new URL('../../lib/core/utils/private-table.ts', import.meta.url));

/** The table after its private field is compiled to calls of these helpers. */
function loweredWith(helpers) {
  const options = { loader: 'ts', format: 'cjs', target: 'es2020' };
  const { code } = transformSync(SOURCE, options);
  const module = { exports: {} };
  new Function('module', `${code}\n${helpers}`)(module);
  return module.exports.createPrivateTable();
}

function assertWorks(table, key) {
  assert.is(table.get(key), undefined);
  table.set(key, 1);
  table.set(key, 2);
  assert.equal([table.get(key), table.get({}), Reflect.ownKeys(key)], [2, undefined, []]);
}

test('a key shows nothing of its value, and may be frozen', () => {
  assertWorks(createPrivateTable(), {});
  assertWorks(createPrivateTable(), Object.freeze({}));
});

test('it takes a key that the engine allows no private field', () => {
  const table = loweredWith(`const add = __privateAdd;
    __privateAdd = (key, ...rest) => Object.isFrozen(key) ? __typeError('frozen') : add(key, ...rest);`);
  assertWorks(table, Object.freeze({}));
});

test('it adds no property where private fields are compiled to properties', () => {
  const table = loweredWith(`const add = __privateAdd;
    __privateAdd = (key, ...rest) => add(Object.defineProperty(key, '__private_0', {}), ...rest);`);
  assertWorks(table, {});
});

test.run();
