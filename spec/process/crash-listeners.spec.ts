import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf } from '../docs/samples.js';
import { execute } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';
import { CLOSED, CLOSING, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('crash-listeners');
const PRINTED_ONCE = /^(?!(.*Error: it broke){2}).*Error: it broke/s;

for (const when of ['before', 'after']) {
  for (const cause of ['crash', 'rejection']) {
    scenario(
      `a listener from ${when} run() that exits only when alone does so at a ${cause}`,
      `crashes alone ${when} ${cause}`,
      { lines: [OPENED, CLOSING], exit: 1, stderr: [PRINTED_ONCE, /cut OnInit on database/] },
    );
    scenario(
      `node:domain, imported ${when} run(), does not swallow a ${cause}`,
      `crashes domain ${when} ${cause}`,
      { lines: [OPENED, ...CLOSED], exit: 1, stderr: PRINTED_ONCE },
    );
  }
}
scenario('nor does a listener in front find that of run', 'crashes aloneInFront after crash', {
  lines: [OPENED, CLOSING],
  exit: 1,
  stderr: PRINTED_ONCE,
});

for (const neighbour of [
  'once before',
  'once after',
  'onceInFront after',
  'fromMonitor after',
  'capture before',
]) {
  scenario(
    `${neighbour}: the first crash is survived, and the second ends`,
    `crashes ${neighbour} crash`,
    {
      lines: [OPENED, 'survived', ...CLOSED],
      exit: 1,
      stderr: PRINTED_ONCE,
    },
  );
}
scenario('a program survives for as long as it listens', 'crashes twice before crash', {
  lines: [OPENED, 'survived', 'survived', ...CLOSED],
  exit: 1,
  stderr: PRINTED_ONCE,
});
scenario('an emitted uncaughtException is a crash', 'crashes forwardsRejections after rejection', {
  lines: [OPENED, ...CLOSED],
  exit: 1,
  stderr: PRINTED_ONCE,
});
scenario('an error that a domain handles is none', 'caughtByDomain', {
  lines: [OPENED, 'survived', ...CLOSED],
  exit: 0,
});
scenario('run(main) leaves no listener behind', 'leavesNoListener', { lines: ['0,0'], exit: 0 });

scenario('in a worker with node:domain, the parent gets the error after end', 'inWorker domain', {
  lines: [OPENED, ...CLOSED],
  exit: 0,
  stderr: /^the parent got: it broke\nthe worker exited with 1\n$/,
});
scenario('in a worker, a listener that exits only when alone does so', 'inWorker alone', {
  lines: [OPENED, CLOSING],
  exit: 0,
  stderr: [PRINTED_ONCE, /the worker exited with 1/],
});

const cwd = linkedProject({
  'on-crash.js': filesOf('docs/shutdown.md')['on-crash.ts'],
  'main.js': `import './on-crash.js';
    import { run } from 'attribute-handlers';
    import { OnEnd } from 'attribute-handlers/handlers';

    const closings = {
      finishes: () => new Promise(setImmediate).then(() => console.log('closed')),
      fails: () => Promise.reject(new Error('it leaked')),
      hangs: () => new Promise(() => {}),
    };
    OnEnd()(closings[process.argv[2]]);
    process.on('unhandledRejection', (error) => { throw error; });
    setInterval(() => {}, 1000);
    await run({ endTimeout: process.argv[2] === 'hangs' ? 50 : 600_000 });
    Promise.reject(new Error('it broke'));`,
});

for (const [closing, expected] of Object.entries({
  finishes: /closed/,
  fails: /it leaked/,
  hangs: /50 ms.*OnEnd on hangs/,
})) {
  test(`the manual's listener exits with 1 after an end that ${closing}`, async () => {
    const { status, output } = await execute(process.execPath, ['main.js', closing], { cwd });
    assert.is(status, 1);
    assert.match(output, PRINTED_ONCE);
    assert.match(output, expected);
  });
}

test.run();
