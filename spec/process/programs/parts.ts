// What the programs about shutdown are made of.
import { OnInit } from 'attribute-handlers/handlers';
import { useSteadyTimers } from '../../support/steady-clock.js';

// Otherwise a stall, such as reading the source map for an error, could use up a short deadline.
useSteadyTimers();

/** Longer than a test lets a program run, so a test fails if anything waits this out. */
export const PATIENT = { endTimeout: 600_000 };
export const IMPATIENT = { endTimeout: 300 };

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const never = () => new Promise(() => {});
export const stayAlive = () => setInterval(() => {}, 1000);
export const signalSelf = (signal = 'SIGTERM') => process.kill(process.pid, signal);

export function fail() {
  throw new Error('it broke');
}

/** Stops the process from outside the caller: by `crash`, `rejection`, or the name of a signal. */
export function stopBy(cause) {
  if (cause === 'crash') setImmediate(fail);
  else if (cause === 'rejection') Promise.reject(new Error('it broke'));
  else signalSelf(cause);
}

/** A promise, and the function that resolves it. */
export function gate() {
  let open: () => void;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** Closing takes a turn of the event loop, so the output shows whether it was awaited or only begun. */
export function declareDatabase() {
  OnInit()(function database() {
    console.log('database opened');
    return async () => {
      console.log('database closing');
      await sleep(5);
      console.log('database closed');
    };
  });
}

/** Runs the scenario that the first argument names, with the other arguments. */
export function play(scenarios) {
  const [name, ...args] = process.argv.slice(2);
  return scenarios[name](...args);
}
