// workerd cancels a request whose promises it believes can never settle.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { build } from 'esbuild';
import { execute, ROOT, writeFiles } from '../../support/processes.js';

const WORKERD_COMMAND = join(ROOT, 'spec/neighbours/node_modules/.bin/workerd');

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "main", esModule = embed "bundle.js")], compatibilityDate = "2025-10-01"
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]
);`;

/** Start-up goes on until all three requests have come, so that two of them wait for the first. */
const worker = (firstLine) => `import { check, init, start } from 'attribute-handlers';
import { OnCheck, OnInit } from 'attribute-handlers/handlers';
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
let requests = 0;
let starts = 0;
OnCheck()(async () => {
  do await pause(); while (requests < 3);
  await pause();
  starts++;
});
OnInit()(pause);
export default {
  async fetch() {
    requests++;
    ${firstLine}
    return new Response('started ' + starts);
  },
};`;

async function ask(url) {
  const response = await fetch(url, { signal: AbortSignal.timeout(60_000) });
  return `${response.status} ${await response.text()}`;
}

function threeRequests(firstLine) {
  return async (cwd) => {
    writeFiles(cwd, { 'worker.js': worker(firstLine), 'config.capnp': CONFIG });
    const options = { bundle: true, format: 'esm', conditions: ['workerd', 'worker'] };
    await build({
      ...options,
      absWorkingDir: cwd,
      entryPoints: ['worker.js'],
      outfile: 'bundle.js',
    });
    let answers = [];
    async function askThrice(child, output) {
      const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
      answers = await Promise.all([url, url, url].map((each) => ask(each).catch(String)));
      process.kill(-child.pid, 'SIGKILL');
    }
    const steps = [['\n', askThrice]];
    const args = ['serve', 'config.capnp'];
    const { output } = await execute(WORKERD_COMMAND, args, { cwd, steps, detached: true });
    assert.deepEqual(answers, Array(3).fill('200 started 1'), `${answers}\n${output}`);
  };
}

export const WORKERD = {
  'workerd: three requests at once await init()': threeRequests('await init();'),
  'workerd: three requests at once await check()': threeRequests('await check();'),
  'workerd: three requests at once make a hook, and await init()': threeRequests(
    'OnInit()(() => {}); await init();',
  ),
  'workerd: three requests at once start a scope': threeRequests(
    'await (await start(() => OnInit()(pause))).end();',
  ),
};
