import { test } from 'uvu';
import { CLOSED, CLOSING, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('roll-back');
const ROLLED_BACK = [OPENED, ...CLOSED];
const REJECTED = 'INIT_FAILED it broke';
const named = (name) => new RegExp(`300 ms to roll back.* on ${name} \\(.*roll-back\\.ts:\\d+\\)`);

scenario('a server that waits for its client is named, and the database closes', 'server', {
  lines: ROLLED_BACK,
  exit: 1,
  stderr: [named('listen'), /INIT_FAILED/, /it broke/],
});
scenario('each hanging clean-up is given up on, and run rejects with the cause', 'several', {
  lines: [...ROLLED_BACK, REJECTED],
  exit: 0,
  stderr: [named('queue'), named('cache')],
});
scenario('so is a concurrent neighbour that ignores its abort', 'neighbour', {
  lines: ROLLED_BACK,
  exit: 1,
  stderr: [named('retry'), /it broke/],
});
scenario('and a check after one that has failed', 'check', {
  lines: [],
  exit: 1,
  stderr: [named('verify'), /2 errors in check/, /it broke/],
});
scenario('and a clean-up in a scope that start-up has opened', 'scope', {
  lines: [OPENED, 'scope closed', ...CLOSED],
  exit: 1,
  stderr: [named('cache'), /it broke/],
});
scenario('and a clean-up in a scope that start-up awaits, and that has failed', 'failingScope', {
  lines: ROLLED_BACK,
  exit: 1,
  stderr: [named('cache'), /it broke/],
});
scenario('and a disposal that the roll-back waits for', 'disposal', {
  lines: ROLLED_BACK,
  exit: 1,
  stderr: [named('cache'), /it broke/],
});
scenario('if the event loop drains, there is no wait for the deadline', 'drains', {
  lines: [...ROLLED_BACK, REJECTED],
  exit: 0,
  stderr: [/on queue .* can never finish/, /on cache .* can never finish/],
});
scenario('a late batch has the same deadline, and the program goes on', 'lateBatch', {
  lines: [OPENED, 'plug-in closed', REJECTED, 'request ended', ...CLOSED],
  exit: 0,
  stderr: named('cache'),
});
scenario('but it does not cut short a slow disposal beside that batch', 'slowDisposal', {
  lines: [OPENED, 'flushed', 'disposed', REJECTED, ...CLOSED],
  exit: 0,
});
scenario('the deadline is over once the failure is reported', 'slowAfterFailure', {
  lines: [OPENED, REJECTED, CLOSING],
  exit: 0,
  stderr: /^[^\n]*cut OnInit on database[^\n]*\n$/,
});
for (const loop of ['alive', 'drained']) {
  scenario(`main throws and a clean-up hangs, with the event loop ${loop}`, `mainThrows ${loop}`, {
    lines: [OPENED, CLOSING],
    exit: 1,
    stderr: [/OnEnd on cache/, /it broke/],
  });
}

test.run();
