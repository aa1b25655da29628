// A program that is stopped while it has scopes and late instances.
import { dispose, Package, run, start } from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import {
  declareDatabase,
  gate,
  IMPATIENT,
  never,
  PATIENT,
  play,
  signalSelf,
  sleep,
  stayAlive,
  stopBy,
} from './parts.js';

@Package()
class Part {
  constructor(
    readonly name,
    readonly waits = {},
  ) {}

  @OnInit({ abortable: true }) async open(signal) {
    signal.onabort = () => console.log(`${this.name} aborted`);
    await this.waits.toOpen?.();
    return async () => {
      console.log(`${this.name} ending`);
      await (this.waits.toEnd?.() ?? sleep(5));
      console.log(`${this.name} ended`);
    };
  }
}

/** Stands for a server: it is the first to end, and waits for `work`. */
function declareServer(work) {
  OnEnd({ order: 100 })(async () => {
    await work();
    console.log('server closed');
  });
}

/** Resolves once a scope has opened its first part and waits for its second, for ever. */
function startHalf() {
  const halfway = gate();
  const toOpen = () => {
    halfway.open();
    return never();
  };
  start(() => [new Part('first'), new Part('second', { toOpen })]).catch(({ code }) =>
    console.error(`start rejected: ${code}`),
  );
  return halfway.opened;
}

declareDatabase();
stayAlive();
await play({
  async open(cause) {
    await run(PATIENT);
    await start(() => new Part('older'));
    await start(() => new Part('newer'));
    if (cause === 'exit') process.exit(3);
    stopBy(cause);
  },
  async starting(cause) {
    declareServer(() => sleep(5));
    await run(PATIENT);
    await startHalf();
    if (cause === 'exit') process.exit(3);
    stopBy(cause);
  },
  async ending() {
    await run(PATIENT);
    const scope = await start(() => new Part('job', { toEnd: () => signalSelf() && sleep(50) }));
    await scope.end();
  },
  async stuck() {
    await run(IMPATIENT);
    await start(() => [new Part('first'), new Part('second', { toEnd: never })]);
    signalSelf();
  },
  async inFlight() {
    const closing = gate();
    declareServer(async () => {
      closing.open();
      await (await early).end();
      await (await start(() => new Part('late'))).end();
    });
    await run(PATIENT);
    const early = start(() => new Part('early', { toOpen: () => signalSelf() && closing.opened }));
  },
  async disposesChild() {
    const child = new Part('child');
    OnEnd()(() => dispose(child).then(() => console.log('owner ended')));
    await run(PATIENT);
    signalSelf();
  },
  async keepsDeclaring() {
    await run(PATIENT);
    let open = 0;
    const declareSlowHook = () =>
      OnInit()(async () => {
        await sleep(20);
        open++;
        return () => open--;
      });
    process.on('exit', () => console.log(`${open} left open`));
    setInterval(declareSlowHook, 5);
    setTimeout(signalSelf, 30);
  },
});
