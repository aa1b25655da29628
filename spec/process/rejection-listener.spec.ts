import { test } from 'uvu';
import { scenariosOf } from './shutdown-scenarios.js';

const scenario = scenariosOf('rejection-listener');

scenario('a failure of run that only such a listener gets makes the status 1', 'notAwaited', {
  lines: ['reported INIT_FAILED'],
  exit: 1,
});
scenario('one that the program catches does not', 'caught', {
  lines: ['caught INIT_FAILED'],
  exit: 0,
});

test.run();
