import { test } from 'uvu';
import { scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown');
const START = ['init log', 'init database'];
const STOP = ['end database', 'flushed', 'end log'];
const SERVED = [...START, 'ready', ...STOP];

scenario('run(main) ends, then returns the result', 'returns', {
  lines: [...START, ...STOP, 'result'],
  exit: 0,
});
scenario('run(main) ends when main throws', 'throws', {
  lines: [...START, ...STOP],
  exit: 1,
  stderr: /it broke/,
});
scenario('run() ends when the loop drains', 'drains', {
  lines: [...START, 'last work', ...STOP],
  exit: 0,
});
for (const signal of ['SIGINT', 'SIGTERM']) {
  for (const name of ['serves', 'servesInMain']) {
    scenario(`${name}: ${signal} ends, then kills`, name, {
      steps: [['ready', signal]],
      lines: SERVED,
      exit: signal,
    });
  }
}
scenario("a signal that the program listens for is the program's", 'listens', {
  steps: [['ready', 'SIGTERM']],
  lines: SERVED,
  exit: 0,
});
scenario("signal-exit's listener does not count as one", 'passiveListener', {
  steps: [['ready', 'SIGTERM']],
  lines: SERVED,
  exit: 'SIGTERM',
});
scenario('a signal during init starts nothing more', 'slowStart', {
  lines: [...START, 'init slow', 'end slow', ...STOP],
  exit: 'SIGTERM',
});
for (const name of ['crashes', 'rejects']) {
  scenario(`a program that ${name} ends first`, name, {
    lines: SERVED,
    exit: 1,
    stderr: /it broke/,
  });
}
scenario('process.exit() starts the handlers and names those cut short', 'exits', {
  lines: [...START, 'end database', 'end log'],
  exit: 3,
  stderr: /^[^\n]*cut Resource on database \(.*shutdown\.ts:\d+\) short[^\n]*\n$/,
});
for (const [name, exit] of Object.entries({
  endFails: 1,
  endFailsOnDrain: 1,
  endFailsWithStatus: 3,
})) {
  scenario(`${name}: the status is ${exit}`, name, {
    lines: [...START, 'init bad', 'end bad', ...STOP],
    exit,
    stderr: /Resource on bad: failed in end: it broke/,
  });
}
scenario('a failed init rolls back', 'initFails', {
  lines: [...START, 'init bad', ...STOP],
  exit: 1,
  stderr: /INIT_FAILED/,
});
scenario('a second signal exits at once and names the hung handler', 'hangs', {
  steps: [['ready', 'SIGINT']],
  lines: [...START, 'init hung', 'ready', 'end hung'],
  exit: 'SIGINT',
  stderr: /second signal.*Resource on hung/,
});
scenario('so does the deadline, and starts the remaining handlers', 'hangsPastDeadline', {
  lines: [...START, 'init hung', 'end hung', 'end database', 'end log'],
  exit: 1,
  stderr: /50 ms.*Resource on hung/,
});
scenario('a handler that awaits its own dispatcher is named', 'awaitsItself', {
  lines: [...START, 'init selfish', 'end database', 'end log'],
  exit: 1,
  stderr: /Resource on selfish .* can never finish/,
});
scenario('a forgotten run() gets one warning', 'forgets', {
  lines: [],
  exit: 0,
  stderr: /^[^\n]*2 check or init handler.*Resource on log.*run\(\)[^\n]*\n$/,
});
scenario('a program that only checks gets none', 'onlyChecks', { lines: [], exit: 0 });
scenario('a late failure that nobody waits for is an unhandled rejection', 'failsLate', {
  lines: [...START, 'init late', ...STOP],
  exit: 1,
  stderr: /Resource on late: failed in init/,
});
scenario('run() after end is refused', 'runsTwice', {
  lines: [...START, ...STOP],
  exit: 1,
  stderr: /ALREADY_ENDED/,
});

scenario('after reset it may run again, with its signals and without a warning', 'resets', {
  steps: [['ready', 'SIGTERM']],
  lines: [...START, ...STOP, ...START, ...STOP, ...SERVED],
  exit: 'SIGTERM',
});
scenario('a program that ends with reset has forgotten nothing', 'resetsLast', {
  lines: [...START, ...STOP],
  exit: 0,
});

test.run();
