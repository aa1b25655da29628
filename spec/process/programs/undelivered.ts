// A program in which one handler fails and another hangs, so that the error is never delivered.
import {
  ATTR,
  attach,
  createDispatcher,
  dispose,
  end,
  init,
  Package,
  run,
  start,
} from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import { fail, IMPATIENT, never, PATIENT, signalSelf, stayAlive } from './parts.js';

const [work, exit] = process.argv.slice(2);

const exits = {
  signal: signalSelf,
  exit: () => process.exit(3),
  crash() {
    throw new Error('a crash');
  },
  secondSignal() {
    signalSelf('SIGHUP');
    // Repeated, since the first ones count as relayed.
    setInterval(signalSelf, 100);
  },
  drain() {},
  drainWithoutRun() {},
};

function hang() {
  setImmediate(exits[exit]);
  return never();
}

const failSoon = async () => fail();

@Package()
class Leaky {
  @OnEnd() hangs() {
    return hang();
  }
  @OnEnd() fails() {
    fail();
  }
}

@Package()
class Broken {
  @OnInit() opens() {
    return hang;
  }
  @OnInit() fails() {
    fail();
  }
}

const works = {
  scopeEnd: async () => (await start(() => new Leaky())).end(),
  scopeStart: () => start(() => new Broken()),
  scopeNeighbour: () =>
    start(() => [hang, failSoon].map((hook) => OnInit({ concurrent: true })(hook))),
  async openScopes() {
    await start(() => OnEnd()(hang));
    await start(() => OnEnd()(failSoon));
    await end();
  },
  disposal: () => dispose(new Leaky()),
  lateDisposal: () => dispose(new Broken()),
  lateBatch() {
    new Broken();
  },
  lateBatches() {
    OnInit()(failSoon);
    OnInit()(hang);
    return init();
  },
  async ownDispatcher() {
    const dispatcher = createDispatcher();
    const Close = ATTR({ name: 'Close', phases: ['end'], dispatcher }, ({ data }) => data[0]());
    attach({}, Close(hang));
    attach({}, Close(fail));
    await dispatcher.init();
    await dispatcher.end();
  },
  // The rest deliver their error, in the same turn as the exit or before it.
  async rejectsLast() {
    OnInit({ abortable: true })(async (signal) => {
      signalSelf();
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
      fail();
    });
  },
  async delivered() {
    const scope = await start(() => OnEnd()(failSoon));
    await scope.end().catch(console.error);
    await start(() => OnInit()(failSoon)).catch(() => {});
    await dispose(OnEnd()(failSoon)).catch(() => {});
    OnInit()(failSoon);
    await init().catch(() => {});
    exits[exit]();
  },
};

if (!exit.startsWith('drain')) stayAlive();
if (exit === 'drainWithoutRun') await init();
else await run(exit === 'signal' || exit === 'crash' ? IMPATIENT : PATIENT);
await works[work]();
