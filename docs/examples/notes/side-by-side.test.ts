import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Server } from './server.js';
import { Store } from './store.js';

process.env.PORT = '0';
const folder = mkdtempSync(join(tmpdir(), 'notes-'));
test.after(() => rmSync(folder, { recursive: true }));

const startApp = (file: string) => start(() => new Server(new Store(join(folder, file))));

async function request({ origin }: Server, options?: RequestInit): Promise<unknown> {
  return (await fetch(`${origin}/notes`, options)).json();
}

test('two apps run side by side, and one outlives the other', async () => {
  await using home = await startApp('home');
  await using work = await startApp('work');
  await request(home.value, { method: 'POST', body: 'buy milk' });
  assert.equal(await request(work.value), []);

  await work.end();
  assert.equal(await request(home.value), ['buy milk']);
});

test('requests that overlap each get an id of their own', async () => {
  await using app = await startApp('busy');
  const notes = ['a', 'b', 'c'];
  const answers = await Promise.all(
    notes.map((body) => request(app.value, { method: 'POST', body })),
  );
  const stored = (await request(app.value)) as string[];
  assert.equal(
    answers,
    notes.map((note) => ({ id: stored.indexOf(note) })),
  );
});

test.run();
