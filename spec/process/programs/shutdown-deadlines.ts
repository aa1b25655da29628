// A program whose `end` does not finish by itself.
import { end, run } from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import {
  declareDatabase,
  fail,
  IMPATIENT,
  never,
  play,
  signalSelf,
  stayAlive,
  stopBy,
} from './parts.js';

declareDatabase();
OnEnd()(function flush() {
  console.log('flushing');
  return never();
});
process.on('exit', () => console.log('exit listener'));
stayAlive();

await play({
  failsFirst() {
    OnEnd()(() => Promise.reject(new Error('it leaked')));
    return run(fail, IMPATIENT);
  },
  stopped: (cause) => run(IMPATIENT).then(() => stopBy(cause)),
  stuckTwice() {
    OnInit()(function connect() {
      signalSelf();
      return never();
    });
    return run(IMPATIENT);
  },
  stuckLate: () =>
    run(
      () =>
        OnInit()(function connect() {
          return never();
        }),
      IMPATIENT,
    ),
  async endsInListener() {
    process.on('SIGHUP', () => end());
    await run({ endTimeout: 500 });
    signalSelf('SIGHUP');
  },
  endsInMain: () => run(() => end(), IMPATIENT),
  async signalledAgain() {
    await run({ endTimeout: 600_000 });
    signalSelf('SIGHUP');
    setInterval(signalSelf, 200);
  },
});
