import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/processes.js';
import { project } from './project.js';

const APP = `import { once } from 'node:events';
import { run } from 'attribute-handlers';
import { OnEnd } from 'attribute-handlers/handlers';
import pino from 'pino';

const [kind, file] = process.argv.slice(2);
const stream =
  kind === 'transport'
    ? pino.transport({ target: 'pino/file', options: { destination: file } })
    : pino.destination({ dest: file, sync: false, minLength: 4096 });
const log = pino(stream);
await once(stream, 'ready');

OnEnd()(async () => {
  for (let line = 0; line < 5; line++) log.info('line ' + line);
});
setInterval(() => {}, 1000);
await run();
console.log('ready');`;

const cwd = project('pino', { 'app.mjs': APP });

for (const kind of ['transport', 'async destination']) {
  test(`pino's ${kind} loses no line of an end hook at SIGTERM`, async () => {
    const file = join(cwd, `${kind}.log`);
    const steps = [['ready', 'SIGTERM']];
    const { signal, stderr } = await execute(process.execPath, ['app.mjs', kind, file], {
      cwd,
      steps,
    });
    const records = readFileSync(file, 'utf8').split('\n').filter(Boolean);
    assert.equal(
      records.map((record) => JSON.parse(record).msg),
      ['line 0', 'line 1', 'line 2', 'line 3', 'line 4'],
    );
    assert.equal([signal, stderr], ['SIGTERM', '']);
  });
}

test.run();
