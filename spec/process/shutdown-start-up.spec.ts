import { test } from 'uvu';
import { CLOSED, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown-start-up');
const ROLLED_BACK = [OPENED, ...CLOSED];
const CONNECT_IS_NAMED = /300 ms.*OnInit on connect \(.*shutdown-start-up\.ts:\d+\)/;

scenario('a port that is taken closes the database', 'portTaken', {
  lines: ROLLED_BACK,
  exit: 1,
  stderr: [/EADDRINUSE/, /300 ms.*OnInit on listen/],
});
scenario('so does SIGINT while a hook retries for ever', 'retries SIGINT', {
  lines: ROLLED_BACK,
  exit: 'SIGINT',
  stderr: CONNECT_IS_NAMED,
});
scenario('and an unhandled rejection meanwhile', 'retries rejection', {
  lines: ROLLED_BACK,
  exit: 1,
  stderr: [/it broke/, CONNECT_IS_NAMED],
});
scenario('a signal during a stuck check opens nothing', 'stuckInCheck', {
  lines: [],
  exit: 'SIGTERM',
  stderr: /300 ms.*OnCheck on verify/,
});
scenario('of concurrent hooks, the stuck ones are named and the other is ended', 'stuckTogether', {
  lines: [OPENED, 'quick one closed', ...CLOSED],
  exit: 'SIGTERM',
  stderr: [/OnInit on cache/, /OnInit on queue/],
});

for (const rejection of ['reason', 'AbortError']) {
  scenario(
    `an aborted hook that rejects with its ${rejection} adds no error`,
    `abortable ${rejection} SIGTERM`,
    {
      lines: ROLLED_BACK,
      exit: 'SIGTERM',
    },
  );
}
scenario('one that fails otherwise is reported', 'abortable failure SIGTERM', {
  lines: ROLLED_BACK,
  exit: 'SIGTERM',
  stderr: /OnInit on connect.*it broke/,
});
scenario(
  'a crash aborts a hook too, and one that still succeeds is ended',
  'abortable success crash',
  {
    lines: [OPENED, 'disconnected', ...CLOSED],
    exit: 1,
    stderr: /it broke/,
  },
);

scenario('a slow hook may finish, and its time is not taken from that of end', 'slow', {
  lines: [OPENED, 'connected', 'disconnected', ...CLOSED],
  exit: 'SIGTERM',
});
scenario(
  'a hook that was given up on and then succeeds is ended at once',
  'settlesDuringEnd success',
  {
    lines: [OPENED, 'disconnected', 'end goes on', ...CLOSED],
    exit: 'SIGTERM',
    stderr: CONNECT_IS_NAMED,
  },
);
scenario('if it then fails, that is printed', 'settlesDuringEnd failure', {
  lines: [OPENED, 'end goes on', ...CLOSED],
  exit: 'SIGTERM',
  stderr: [CONNECT_IS_NAMED, /it broke/],
});
scenario(
  'a clean-up that arrives after its timeout and after end still runs, once',
  'outlastsTimeout',
  {
    lines: [...ROLLED_BACK, 'INIT_FAILED', 'disconnected'],
    exit: 0,
  },
);
scenario('an init() whose late declarations were skipped says so', 'skipsLate', {
  lines: [OPENED, 'disconnected', ...CLOSED],
  exit: 'SIGTERM',
  stderr: /^[^\n]*init\(\) does nothing after end\(\) or a signal[^\n]*\n$/,
});

scenario('a stuck disposal is given up on, and end has its own time', 'stuckInDisposal', {
  lines: [OPENED, ...CLOSED],
  exit: 'SIGTERM',
  stderr: /OnEnd on connect/,
});
scenario('so is a stuck roll-back, whose cause is printed', 'stuckInRollBack', {
  lines: [OPENED, ...CLOSED],
  exit: 'SIGTERM',
  stderr: [/OnEnd on connect/, /it broke/],
});

scenario('main does not run if the program has called end() during start-up', 'endedMeanwhile', {
  lines: [OPENED, ...CLOSED],
  exit: 1,
  stderr: /ALREADY_ENDED/,
});

test.run();
