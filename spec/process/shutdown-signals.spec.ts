import { test } from 'uvu';
import { CLOSED, CLOSING, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown-signals');
const STOP = [...CLOSED, 'exit listener'];
const lines = [OPENED, ...STOP];

for (const signal of ['SIGTERM', 'SIGHUP', 'SIGUSR2']) {
  scenario(`${signal} ends, runs the exit listeners once, and kills`, `stopped ${signal}`, {
    lines,
    exit: signal,
  });
}
scenario('a crash runs them once too', 'stopped crash', { lines, exit: 1, stderr: /it broke/ });
scenario(
  'an exit listener that throws is reported, and the signal still kills',
  'exitListenerFails',
  {
    lines,
    exit: 'SIGTERM',
    stderr: /it broke/,
  },
);
scenario('one that calls process.exit() does not run them again', 'exitListenerExits', {
  lines,
  exit: 5,
});

for (const signal of ['SIGHUP', 'SIGUSR2']) {
  scenario(
    `a ${signal} that is the program's does not hide a SIGTERM right after it`,
    `reloads ${signal}`,
    {
      lines: [OPENED, 'reloaded', ...STOP],
      exit: 'SIGTERM',
    },
  );
}

scenario('a signal during a synchronous main is not lost', 'duringMain', { lines, exit: 'SIGINT' });
scenario('nor is the error of such a main', 'duringFailingMain', {
  lines,
  exit: 'SIGINT',
  stderr: /it broke/,
});
for (const [name, work] of Object.entries({
  duringInit: 'a synchronous init',
  duringEnd: 'a synchronous end handler',
  duringLastEnd: 'the last end handler',
  duringLastWork: 'the last work before the loop drains',
})) {
  scenario(`a signal during ${work} is not lost`, name, { lines, exit: 'SIGTERM' });
}

scenario('sessions stop in end at SIGUSR2', 'session SIGUSR2', {
  lines: [OPENED, 'session stopped', ...STOP],
  exit: 'SIGUSR2',
});
scenario('and at a crash', 'session crash', {
  lines: [OPENED, 'session stopped', ...STOP],
  exit: 1,
  stderr: /it broke/,
});
scenario('a session that handles SIGHUP lives until SIGTERM', 'sessionReloads', {
  lines: [OPENED, 'reloaded', 'session stopped', ...STOP],
  exit: 'SIGTERM',
});

for (const [signal, how] of [
  ['SIGUSR2', 'atOnce'],
  ['SIGUSR2', 'afterEnd'],
  ['SIGTERM', 'atOnce'],
  ['SIGINT', 'atOnce'],
  ['SIGTERM', 'afterEnd'],
]) {
  scenario(
    `a listener that raises ${signal} again dies of it: ${how}`,
    `raisesAgain ${signal} ${how}`,
    {
      lines: [OPENED, ...CLOSED, 'exit listener'],
      exit: signal,
    },
  );
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  scenario(
    `a listener that raises ${signal} again only when it is alone does so, and end runs`,
    `actsOnlyAlone ${signal} raises`,
    { lines, exit: signal },
  );
}
scenario('one that exits only when it is alone does so', 'actsOnlyAlone SIGTERM exits', {
  lines: [OPENED, CLOSING, 'exit listener'],
  exit: 3,
  stderr: /cut .* short/,
});
scenario('one that removes all listeners and calls an imported kill dies', 'removesAll SIGTERM', {
  lines: [OPENED, 'first', 'second', ...STOP],
  exit: 'SIGTERM',
});

for (const signal of ['SIGHUP', 'SIGUSR2']) {
  scenario(`${signal} is left to a once listener that is put in front`, `reloadsOnce ${signal}`, {
    lines: [OPENED, 'reloaded', ...STOP],
    exit: 'SIGTERM',
  });
}

test.run();
