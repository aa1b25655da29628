// A program whose start fails, and whose roll-back does not finish by itself.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { dispose, init, Package, run, start } from 'attribute-handlers';
import { OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import { declareDatabase, fail, IMPATIENT, never, PATIENT, play, stayAlive } from './parts.js';

const printCause = (error) => console.log(error.code, error.cause.message);

function declareHanging(name) {
  OnEnd()(Object.defineProperty(() => never(), 'name', { value: name }));
}

function failStartUp(options = IMPATIENT) {
  OnInit()(fail);
  return run(options);
}

declareDatabase();
await play({
  server() {
    OnInit()(async function listen() {
      const server = createServer().listen(0, '127.0.0.1');
      await once(server, 'listening');
      connect(server.address().port, '127.0.0.1');
      await once(server, 'connection');
      return () => new Promise((resolve) => server.close(resolve));
    });
    return failStartUp();
  },
  async several() {
    const timer = stayAlive();
    declareHanging('cache');
    declareHanging('queue');
    await failStartUp().catch(printCause);
    clearInterval(timer);
  },
  neighbour() {
    stayAlive();
    OnInit({ concurrent: true })(function retry() {
      return never();
    });
    OnInit({ concurrent: true })(async () => fail());
    return run(IMPATIENT);
  },
  check() {
    stayAlive();
    OnCheck()(fail);
    OnCheck()(function verify() {
      return never();
    });
    return run(IMPATIENT);
  },
  scope() {
    stayAlive();
    OnInit()(async () => {
      await start(() => {
        OnEnd()(() => console.log('scope closed'));
        declareHanging('cache');
      });
    });
    return failStartUp();
  },
  failingScope() {
    stayAlive();
    OnInit()(() =>
      start(() => {
        declareHanging('cache');
        OnInit()(fail);
      }),
    );
    return run(IMPATIENT);
  },
  disposal() {
    stayAlive();
    const cache = OnEnd()(function cache() {
      return never();
    });
    OnEnd()(() => void dispose(cache));
    return failStartUp();
  },
  drains() {
    declareHanging('cache');
    declareHanging('queue');
    return failStartUp(PATIENT).catch(printCause);
  },
  async lateBatch() {
    @Package()
    class Plugin {
      @OnEnd() close() {
        console.log('plug-in closed');
      }
      @OnEnd() cache() {
        return never();
      }
      @OnInit() open() {
        fail();
      }
    }
    const timer = stayAlive();
    await run(IMPATIENT);
    // A request's clean-up is none of the roll-back's business.
    const closed = new AbortController();
    const request = await start(() => OnEnd()(() => once(closed.signal, 'abort')));
    const ending = request.end().then(() => console.log('request ended'));
    new Plugin();
    await init().catch(printCause);
    closed.abort();
    await ending;
    clearInterval(timer);
  },
  async slowDisposal() {
    // It takes three times as long as the deadline.
    const upload = OnEnd()(async () => {
      await new Promise((resolve) => setTimeout(resolve, 300));
      console.log('flushed');
    });
    await run({ endTimeout: 100 });
    OnInit()(async () => fail());
    const loading = init().catch(printCause);
    await dispose(upload);
    console.log('disposed');
    await loading;
  },
  mainThrows(loop) {
    if (loop === 'alive') stayAlive();
    declareHanging('cache');
    return run(fail, loop === 'alive' ? IMPATIENT : PATIENT);
  },
  async slowAfterFailure() {
    await run({ endTimeout: 100 });
    OnInit()(async () => fail());
    await init().catch(printCause);
    // This timer is due after that of the deadline.
    OnInit()(() => new Promise((resolve) => setTimeout(resolve, 101)));
    await init();
    process.exit();
  },
});
