import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { init, reset } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { server } from './app.js';

const folder = mkdtempSync(join(tmpdir(), 'notes-'));
const get = async (query = '') => (await fetch(`${server.origin}/notes${query}`)).json();
const post = (body: string) => fetch(`${server.origin}/notes`, { method: 'POST', body });

test.before.each(({ __test__: title }) => {
  Object.assign(process.env, { PORT: '0', NOTES_FILE: join(folder, title) });
  return init();
});
test.after.each(() => reset({ check: true }));
test.after(() => rmSync(folder, { recursive: true }));

test('notes are found by a word', async () => {
  await post('buy milk');
  await post('call home');
  assert.equal(await get('?with=milk'), ['buy milk']);
});

test('each test has a store of its own', async () => {
  assert.equal(await get(), []);
});

test('notes outlast a restart', async () => {
  await post('remember');
  await reset();
  await init();
  assert.equal(await get(), ['remember']);
});

test.run();
