import { test } from 'uvu';
import { CLOSED, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown-bookkeeping');

scenario("end() waits for the late clean-up of a scope's timed-out hook", 'lateCleanUp', {
  lines: [OPENED, 'INIT_FAILED', 'disconnected', ...CLOSED],
  exit: 0,
});
scenario('after a signal, shutdown keeps the event loop alive', 'unreferencedCleanUp SIGTERM', {
  lines: [OPENED, ...CLOSED],
  exit: 'SIGTERM',
});
scenario('and after a crash', 'unreferencedCleanUp crash', {
  lines: [OPENED, ...CLOSED],
  exit: 1,
  stderr: /it broke/,
});
scenario('endTimeout does not outlive a reset', 'endAfterReset', { lines: ['ended'], exit: 0 });

test.run();
