import { test } from 'uvu';
import { CLOSED, OPENED, scenariosOf } from './shutdown-scenarios.js';

for (const after of ['main', 'drain']) {
  scenariosOf('ending-again')(
    `after ${after}, a clean-up that emits a signal and fails is reported`,
    after,
    {
      lines: [OPENED, ...CLOSED],
      exit: 'SIGTERM',
      stderr: /END_FAILED/,
    },
  );
}

test.run();
