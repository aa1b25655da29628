// The recipes for Hono and for transactions need other packages, so they are run among the neighbours.
import { EventEmitter, once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mustExecute, ROOT } from '../support/processes.js';
import { linkedProject, runInProject } from '../support/projects.js';
import { filesOf, TSCONFIG } from './samples.js';

const WORKER = filesOf('docs/recipes/queue-worker.md');
const SERVERLESS = filesOf('docs/recipes/serverless.md');
const JOBS = { 'jobs/1': 'first', 'jobs/2': 'second' };

const projectOf = (files) => linkedProject({ 'tsconfig.json': TSCONFIG, ...files });

/** Runs the worker against a webhook, and tells what it has left in its folder. */
async function runWorker(webhook, steps = []) {
  const folder = projectOf({ ...WORKER, ...JOBS });
  const server = createServer(webhook);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const env = { WEBHOOK_URL: `http://127.0.0.1:${server.address().port}` };
  const result = await runInProject(folder, 'worker.ts', { env, steps });
  server.close();
  const receipts = readFileSync(join(folder, 'receipts.log'), 'utf8');
  return { ...result, receipts, waiting: readdirSync(join(folder, 'jobs')) };
}

test('at SIGTERM the worker finishes its job, takes no other, and then closes', async () => {
  const bodies = [];
  const progress = new EventEmitter();
  const started = once(progress, 'started');
  let heldResponse: ServerResponse;
  async function webhook(request, response) {
    bodies.push(await text(request));
    heldResponse = response;
    const [worker] = await started;
    worker.kill('SIGTERM');
  }
  const { lines, signal, stderr, receipts, waiting } = await runWorker(webhook, [
    ['queue opened', (worker) => progress.emit('started', worker)],
    ['stopping', () => heldResponse.end()],
  ]);
  assert.equal(lines, ['queue opened', 'stopping', 'finished 1', 'queue closed']);
  assert.equal([bodies, receipts, waiting], [['first'], '1\n', ['2']]);
  assert.equal([signal, stderr], ['SIGTERM', '']);
});

test('a worker that has emptied the queue stops without an error', async () => {
  const { lines, signal, stderr, waiting } = await runWorker(
    (_, response) => response.end(),
    [['finished 2', 'SIGTERM']],
  );
  assert.equal(lines, ['queue opened', 'finished 1', 'finished 2', 'stopping', 'queue closed']);
  assert.equal([signal, stderr, waiting], ['SIGTERM', '', []]);
});

test('a job that fails stays in the queue, which is closed', async () => {
  const refuse = (_, response) => response.writeHead(500).end();
  const { lines, status, stderr, waiting } = await runWorker(refuse);
  assert.equal([lines.at(-1), status, waiting], ['queue closed', 1, ['1', '2']]);
  assert.match(stderr, '1 was refused with 500');
});

const PLATFORM = `const { handler } = await import('./handler.js');
for (const user of ['ada', 'bob', 'ada']) {
  console.log(await handler({ user }).then(({ body }) => body, ({ message }) => message));
}
console.log('listeners:', process.listenerCount('SIGTERM'));`;

function runPlatform(DATABASE_URL) {
  const folder = projectOf({ ...SERVERLESS, 'platform.ts': PLATFORM });
  return runInProject(folder, 'platform.ts', { env: { DATABASE_URL } });
}

test('the serverless handler starts once, and cleans up before each answer', async () => {
  const { lines, status, stderr } = await runPlatform('postgres://db.invalid/users');
  const answers = ['{"name":"ada"}', 'there is no user bob', '{"name":"ada"}'];
  assert.equal(lines, [
    'connected to db.invalid',
    ...answers.flatMap((answer) => ['borrowed', 'given back', answer]),
    'listeners: 0',
  ]);
  assert.equal([status, stderr], [0, '']);
});

test('without its setting, the serverless module does not load', async () => {
  const { lines, status, stderr } = await runPlatform(undefined);
  assert.equal([lines, status], [[], 1]);
  assert.match(stderr, /handler\.ts:\d+: .*DATABASE_URL/);
});

test("the recipes type-check with the README's settings", async () => {
  const folder = projectOf({ ...WORKER, ...SERVERLESS });
  const tsc = join(ROOT, 'node_modules/.bin/tsc');
  assert.is((await mustExecute(tsc, ['-p', folder, '--noEmit'])).output, '');
});

test.run();
