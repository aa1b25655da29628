// A program that is stopped while its `main` works.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { end, run, start } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import {
  declareDatabase,
  fail,
  IMPATIENT,
  never,
  PATIENT,
  play,
  signalSelf,
  stayAlive,
  stopBy,
} from './parts.js';

const alive = stayAlive();
const runAbortable = (main, options = PATIENT) => run(main, { ...options, abortable: true });

function whenAborted(then) {
  return runAbortable((signal) => {
    signalSelf();
    return once(signal, 'abort').then(() => then(signal));
  });
}

function transaction() {
  console.log('transaction began');
  return () => console.log('transaction ended');
}

declareDatabase();
await play({
  finishesJob: (cause) =>
    runAbortable(async (signal) => {
      stopBy(cause);
      await once(signal, 'abort');
      await sleep(30);
      console.log('job done');
    }),
  usesScope: () => whenAborted(() => start(() => OnInit()(transaction))),
  throwsReason: () => whenAborted((signal) => signal.throwIfAborted()),
  throwsAbortError: () => whenAborted((signal) => sleep(1, undefined, { signal })),
  fails: () => whenAborted(fail),
  endsWhenAborted: () => whenAborted(end),
  ignoresSignal: () => runAbortable(() => signalSelf() && never(), IMPATIENT),
  endsItself: () =>
    runAbortable(async () => {
      await end();
      console.log('main goes on');
    }),
  undisturbed: async () =>
    console.log(await runAbortable((signal) => `aborted: ${signal.aborted}`)),
  notAbortable: () =>
    run((...args) => {
      console.log(`${args.length} arguments`);
      signalSelf();
      return never();
    }, PATIENT),
});
console.log('after run');
clearInterval(alive);
