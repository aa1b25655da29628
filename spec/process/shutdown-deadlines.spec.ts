import { test } from 'uvu';
import { CLOSING, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown-deadlines');
const CUT_SHORT = [OPENED, 'flushing', CLOSING, 'exit listener'];
const FLUSH_IS_NAMED = /\d00 ms.*OnEnd on flush \(.*shutdown-deadlines\.ts:\d+\)/;

scenario('at the deadline after a signal, the remaining handlers are started', 'stopped SIGTERM', {
  lines: CUT_SHORT,
  exit: 'SIGTERM',
  stderr: [FLUSH_IS_NAMED, /OnInit on database/],
});
scenario('and after a crash', 'stopped crash', {
  lines: CUT_SHORT,
  exit: 1,
  stderr: [/it broke/, FLUSH_IS_NAMED],
});
scenario('a stuck start-up and a stuck end each have a deadline', 'stuckTwice', {
  lines: CUT_SHORT,
  exit: 'SIGTERM',
  stderr: [/300 ms.*OnInit on connect/, FLUSH_IS_NAMED],
});
scenario('so have a stuck late hook and the end after main', 'stuckLate', {
  lines: CUT_SHORT,
  exit: 1,
  stderr: [/300 ms.*OnInit on connect/, FLUSH_IS_NAMED],
});
scenario("endTimeout applies to an end() in the program's own listener", 'endsInListener', {
  lines: CUT_SHORT,
  exit: 1,
  stderr: FLUSH_IS_NAMED,
});
scenario('and to one in main', 'endsInMain', { lines: CUT_SHORT, exit: 1, stderr: FLUSH_IS_NAMED });
scenario('a second signal does not wait for the deadline', 'signalledAgain', {
  lines: [OPENED, 'flushing', 'exit listener'],
  exit: 'SIGHUP',
  stderr: /second signal.*OnEnd on flush/,
});

for (const when of ['before', 'after']) {
  scenariosOf('shutdown-fake-timers')(
    `run works with timers that were faked ${when} the import`,
    when,
    {
      lines: ['ended', 'plain', 'ended', 'abortable', 'ended', '0 timers left'],
      exit: 0,
    },
  );
}

scenario('the errors of main and of end are not lost to the deadline', 'failsFirst', {
  lines: CUT_SHORT,
  exit: 1,
  stderr: [/it broke/, /it leaked/, FLUSH_IS_NAMED],
});

test.run();
