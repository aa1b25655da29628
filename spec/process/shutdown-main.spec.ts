import { test } from 'uvu';
import { CLOSED, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown-main');
const TERMINATED = { lines: [OPENED, ...CLOSED], exit: 'SIGTERM' };

scenario('at a signal, an abortable main finishes its job before end', 'finishesJob SIGTERM', {
  lines: [OPENED, 'job done', ...CLOSED],
  exit: 'SIGTERM',
});
scenario('and at a crash', 'finishesJob crash', {
  lines: [OPENED, 'job done', ...CLOSED],
  exit: 1,
  stderr: /it broke/,
});
scenario('the job may still use a scope', 'usesScope', {
  lines: [OPENED, 'transaction began', 'transaction ended', ...CLOSED],
  exit: 'SIGTERM',
});
scenario("a main that rejects with the signal's reason adds no error", 'throwsReason', TERMINATED);
scenario('nor does one that rejects with an AbortError', 'throwsAbortError', TERMINATED);
scenario('any other error of an aborted main is printed', 'fails', {
  ...TERMINATED,
  stderr: /it broke/,
});
scenario('a main that ignores its signal is named, and end goes on', 'ignoresSignal', {
  ...TERMINATED,
  stderr: /main took over 300 ms/,
});
scenario("main's own end() does not wait for main", 'endsItself', {
  lines: [OPENED, ...CLOSED, 'main goes on', 'after run'],
  exit: 0,
});
scenario('nor does it once main is aborted', 'endsWhenAborted', TERMINATED);
scenario('left alone, an abortable main gives its result', 'undisturbed', {
  lines: [OPENED, ...CLOSED, 'aborted: false', 'after run'],
  exit: 0,
});
scenario('any other main gets no argument and is not waited for', 'notAbortable', {
  lines: [OPENED, '0 arguments', ...CLOSED],
  exit: 'SIGTERM',
});

test.run();
