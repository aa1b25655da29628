// A program that crashes while something else listens for uncaught errors.
import { isMainThread, Worker } from 'node:worker_threads';
import { run } from 'attribute-handlers';
import { declareDatabase, fail, PATIENT, play, stayAlive, stopBy } from './parts.js';

/** Acts as the listeners of Sentry and pm2 do. */
function exitIfAlone(error) {
  if (process.listenerCount('uncaughtException') > 1) return;
  console.error(error);
  process.exit(1);
}

function surviveAndCrashAgain() {
  console.log('survived');
  setImmediate(fail);
}

const neighbours = {
  none() {},
  alone: () => process.on('uncaughtException', exitIfAlone),
  aloneInFront: () => process.prependListener('uncaughtException', exitIfAlone),
  domain: () => import('node:domain'),
  once: () => process.once('uncaughtException', surviveAndCrashAgain),
  onceInFront: () => process.prependOnceListener('uncaughtException', surviveAndCrashAgain),
  fromMonitor: () => process.once('uncaughtExceptionMonitor', neighbours.once),
  twice() {
    process.on('uncaughtException', function first() {
      process.off('uncaughtException', first).once('uncaughtException', surviveAndCrashAgain);
      surviveAndCrashAgain();
    });
  },
  capture() {
    process.setUncaughtExceptionCaptureCallback(() => {
      process.setUncaughtExceptionCaptureCallback(null);
      surviveAndCrashAgain();
    });
  },
  forwardsRejections() {
    process.on('unhandledRejection', (error) => process.emit('uncaughtException', error));
  },
};

async function crashes(neighbour, when, cause) {
  declareDatabase();
  stayAlive();
  if (when === 'before') await neighbours[neighbour]();
  await run(PATIENT);
  if (when === 'after') await neighbours[neighbour]();
  stopBy(cause);
}

await play({
  crashes,
  inWorker(neighbour) {
    if (!isMainThread) return crashes(neighbour, 'before', 'crash');
    new Worker(new URL(import.meta.url), { argv: process.argv.slice(2) })
      .on('error', (error) => console.error('the parent got:', error.message))
      .on('exit', (status) => console.error('the worker exited with', status));
  },
  async caughtByDomain() {
    const { create } = await import('node:domain');
    declareDatabase();
    await run(PATIENT);
    create()
      .on('error', () => console.log('survived'))
      .run(() => setImmediate(fail));
  },
  async leavesNoListener() {
    await run(() => {});
    const events = ['uncaughtException', 'uncaughtExceptionMonitor'];
    console.log(events.map((event) => process.listenerCount(event)).join());
  },
});
