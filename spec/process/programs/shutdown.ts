// A program with two resources. Its argument picks how it stops.
import { ATTR, attach, check, init, reset, run } from 'attribute-handlers';
import { fail, never, signalSelf, sleep, stayAlive } from './parts.js';

const Resource = ATTR({ name: 'Resource', phases: ['init', 'end'] }, ({ phase, symbol, data }) => {
  console.log(phase, symbol);
  return data[0]?.[phase]?.();
});
const resource = (symbol, hooks) => attach([], Resource(hooks), { symbol });

async function serve(options) {
  stayAlive();
  await run(options);
  console.log('ready');
}

const flush = () => sleep(20).then(() => console.log('flushed'));

const scenarios = {
  returns: async () => console.log(await run(() => 'result')),
  throws: () => run(fail),
  async drains() {
    await run();
    setTimeout(() => console.log('last work'), 20);
  },
  serves: serve,
  servesInMain: () => run(() => Promise.all([stayAlive(), console.log('ready'), never()])),
  listens() {
    const timer = stayAlive();
    process.once('SIGTERM', () => setTimeout(() => clearInterval(timer), 20));
    return run().then(() => console.log('ready'));
  },
  passiveListener() {
    globalThis[Symbol.for('signal-exit emitter')] = { count: 1 };
    process.on('SIGTERM', function alone() {
      if (process.listenerCount('SIGTERM') === 1) process.off('SIGTERM', alone).kill(process.pid);
    });
    return serve();
  },
  slowStart() {
    const interrupt = () => signalSelf() && sleep(200);
    resource('slow', { init: interrupt });
    resource('unreached');
    return run(() => console.log('main'));
  },
  crashes: () => serve().then(() => setTimeout(fail)),
  rejects: () => serve().then(() => void Promise.reject(new Error('it broke'))),
  exits: () => run(() => process.exit(3)),
  endFails() {
    resource('bad', { end: fail });
    return run(() => {});
  },
  endFailsOnDrain() {
    resource('bad', { end: fail });
    return run();
  },
  endFailsWithStatus() {
    resource('bad', { end: fail });
    process.exitCode = 3;
    return run(() => {});
  },
  initFails() {
    resource('bad', { init: fail });
    return run();
  },
  hangs() {
    async function hang() {
      // By then a signal no longer counts as an echo of the first.
      await sleep(900);
      signalSelf('SIGINT');
      await never();
    }
    resource('hung', { end: hang });
    return serve();
  },
  hangsPastDeadline() {
    resource('hung', { end: never });
    stayAlive();
    return run(() => {}, { endTimeout: 50 });
  },
  awaitsItself() {
    resource('selfish', { init });
    return run();
  },
  forgets() {},
  onlyChecks: check,
  async failsLate() {
    await run();
    resource('late', { init: async () => fail() });
  },
  async resets() {
    await run(() => {}).then(reset);
    await run().then(reset);
    await serve();
  },
  resetsLast: () => run().then(reset),
  runsTwice: () => run(() => {}).then(() => run(() => console.log('main'))),
};

resource('log');
resource('database', { end: flush });
await scenarios[process.argv[2]]();
