import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from './shutdown-scenarios.js';

/** Each client sends one request after another until it is turned away. Gives the answers by number. */
async function load(port, { clients, holdFrom }) {
  const agent = new Agent({ keepAlive: true });
  const request = (id) =>
    new Promise((resolve, reject) => {
      get({ host: '127.0.0.1', port, path: `/${id}`, agent }, resolve).on('error', reject);
    });
  const answers = new Map();
  let sent = 0;
  async function client() {
    while (sent < holdFrom + 4 * clients) {
      const id = sent++;
      answers.set(id, await text(await request(id)));
    }
  }
  await Promise.allSettled(Array.from({ length: clients }, client));
  agent.destroy();
  return answers;
}

const ascending = (numbers) => [...numbers].sort((a, b) => a - b);

async function terminateUnderLoad(settings) {
  let loading: ReturnType<typeof load>;
  function beginLoad(_child, output) {
    loading = load(/port (\d+)/.exec(output)[1], settings);
  }
  const steps = [
    ['is open', beginLoad],
    ['full', 'SIGTERM'],
  ];
  const { lines, signal, stderr } = await runProgram('server', [JSON.stringify(settings)], {
    steps,
  });
  assert.equal([signal, stderr], ['SIGTERM', '']);
  assert.ok(lines.includes(`closing with ${settings.clients} in flight`));
  assert.equal(lines.slice(-2), [
    'server closed',
    `database closed with ${settings.poolSize} free`,
  ]);

  const answers = await loading;
  const logged = (word) =>
    ascending(
      lines.filter((line) => line.startsWith(word)).map((line) => Number(line.split(' ')[1])),
    );
  const accepted = logged('accepted');
  assert.ok(accepted.length >= settings.holdFrom + settings.clients);
  assert.equal(ascending(answers.keys()), accepted, 'each accepted request is answered');
  assert.equal(logged('began'), accepted, 'each transaction begins once');
  assert.equal(logged('ended'), accepted, 'each transaction ends once');
  for (const [id, answer] of answers) {
    if (id % 10 === 9) assert.equal([...new Set(answer.match(/refused \d+/g))], [`refused ${id}`]);
    else assert.is(answer, `served ${id}`);
  }
}

test('2,000 requests in scopes, 50 at a time on a pool of 4, and then SIGTERM under full load', () =>
  terminateUnderLoad({ style: 'scope', poolSize: 4, clients: 50, holdFrom: 2000 }));

test('a request that awaits dispose while the server closes is answered', () =>
  terminateUnderLoad({ style: 'dispose', poolSize: 1, clients: 1, holdFrom: 20 }));

test('so are several, after overlapping requests that used init and dispose', () =>
  terminateUnderLoad({ style: 'dispose', poolSize: 4, clients: 4, holdFrom: 200 }));

test.run();
