import { buildSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, writeFiles } from '../support/processes.js';
import { project, tool } from './project.js';

const BOTH_WAYS = `const assert = require('node:assert');
(async () => {
  for (const entry of ['', '/handlers', '/session'].map((part) => 'attribute-handlers' + part)) {
    assert.deepStrictEqual({ ...require(entry) }, { ...(await import(entry)) });
  }
  const { Event, wireNewSession } = require('attribute-handlers/session');
  const { kernel } = await import('attribute-handlers/session');
  const { OnInit } = require('attribute-handlers/handlers');
  const { AttributeError, run } = await import('attribute-handlers');
  assert.throws(() => OnInit(1), AttributeError);
  wireNewSession({ ping: Event()(() => 'pong') }, { alias: 'echo' });
  OnInit()(() => console.log(kernel.call('echo', 'ping')));
  await run(() => {});
})();`;

const IN_WORKER = `const { isMainThread, Worker } = require('node:worker_threads');
if (isMainThread) new Worker(__filename).on('error', (error) => console.log(error.message));
else require('attribute-handlers').run().then(() => { throw new Error('it broke'); });`;

const IN_CONTEXT = `const storage = new (require('node:async_hooks').AsyncLocalStorage)();
const { Event, wireNewSession } = require('attribute-handlers/session');
const session = wireNewSession({ note: Event()(() => console.log(storage.getStore())) });
for (const name of ['a', 'b']) storage.run(name, () => session.yield('note'));`;

const cwd = project('loading', {
  'in-context.cjs': IN_CONTEXT,
  'both-ways.cjs': BOTH_WAYS,
  'in-worker.cjs': IN_WORKER,
});

const NODES = {
  'this Node': [process.execPath],
  'a Node that cannot require an ES module': [process.execPath, '--no-experimental-require-module'],
  'the oldest Node in engines': [tool('node-oldest/bin/node')],
};

for (const [title, [node, ...flags]] of Object.entries(NODES)) {
  test(`require and import give the very same exports on ${title}`, async () => {
    assert.is((await execute(node, [...flags, 'both-ways.cjs'], { cwd })).output, 'pong\n');
  });

  test(`a session keeps the async context on ${title}`, async () => {
    assert.is((await execute(node, [...flags, 'in-context.cjs'], { cwd })).output, 'a\nb\n');
  });

  test(`a worker's parent gets its error on ${title}`, async () => {
    assert.is((await execute(node, [...flags, 'in-worker.cjs'], { cwd })).output, 'it broke\n');
  });
}

const WORKER = `import { run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
let state = 'not started';
OnInit({ timeout: 1000 })(async () => { state = await 'started'; });
await run();
export default { test() { console.log('it has ' + state); } };`;

for (const flags of [[], ['nodejs_compat']]) {
  test(`workerd starts with a top-level run() and a timeout, with the flags [${flags}]`, async () => {
    const config = `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "main", esModule = embed "bundle.js")],
        compatibilityDate = "2025-10-01", compatibilityFlags = ${JSON.stringify(flags)}
      ))]);`;
    writeFiles(cwd, { 'worker.js': WORKER, 'config.capnp': config });
    const options = { bundle: true, format: 'esm', conditions: ['workerd', 'worker'] };
    buildSync({ ...options, absWorkingDir: cwd, entryPoints: ['worker.js'], outfile: 'bundle.js' });
    const { status, output } = await execute(tool('.bin/workerd'), ['test', 'config.capnp'], {
      cwd,
    });
    assert.match(output, 'it has started');
    assert.is(status, 0, output);
  });
}

test.run();
