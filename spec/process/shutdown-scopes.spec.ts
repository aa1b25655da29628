import { test } from 'uvu';
import { CLOSED, CLOSING, OPENED, scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('shutdown-scopes');
const ended = (...names) => names.flatMap((name) => [`${name} ending`, `${name} ended`]);

scenario('at a signal open scopes end in reverse, before the database', 'open SIGTERM', {
  lines: [OPENED, ...ended('newer', 'older'), ...CLOSED],
  exit: 'SIGTERM',
});
scenario('and at a crash', 'open crash', {
  lines: [OPENED, ...ended('newer', 'older'), ...CLOSED],
  exit: 1,
  stderr: /it broke/,
});
scenario('process.exit() starts their handlers, and names them as cut short', 'open exit', {
  lines: [OPENED, 'newer ending', 'older ending', CLOSING],
  exit: 3,
  stderr: /cut OnInit on open .* short/,
});
scenario('a pending start is aborted in its turn, and rolled back', 'starting SIGTERM', {
  lines: [OPENED, 'server closed', 'second aborted', ...ended('first'), ...CLOSED],
  exit: 'SIGTERM',
  stderr: /start rejected: ALREADY_ENDED/,
});
scenario('process.exit() ends what a pending start has opened', 'starting exit', {
  lines: [OPENED, 'first ending', CLOSING],
  exit: 3,
  stderr: /cut OnInit on open .* short/,
});
scenario('a scope that is already ending is waited for', 'ending', {
  lines: [OPENED, ...ended('job'), ...CLOSED],
  exit: 'SIGTERM',
});
scenario("at the deadline a scope's stuck handler is named, and the rest are started", 'stuck', {
  lines: [OPENED, 'second ending', 'first ending', CLOSING],
  exit: 'SIGTERM',
  stderr: /300 ms.*OnInit on open/,
});
scenario('while a server closes, scopes go on starting and are not aborted', 'inFlight', {
  lines: [OPENED, ...ended('early', 'late'), 'server closed', ...CLOSED],
  exit: 'SIGTERM',
});
scenario('an end handler may dispose of its child', 'disposesChild', {
  lines: [OPENED, ...ended('child'), 'owner ended', ...CLOSED],
  exit: 'SIGTERM',
});
scenario('late declarations that keep coming do not hold end off', 'keepsDeclaring', {
  lines: [OPENED, ...CLOSED, '0 left open'],
  exit: 'SIGTERM',
});

test.run();
