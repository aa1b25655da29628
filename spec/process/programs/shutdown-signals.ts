// A program that signals itself, to pick the very moment at which the signal comes.
import { kill } from 'node:process';
import { end, run } from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import { Event, SigHandler, Start, Stop, wireNewSession } from 'attribute-handlers/session';
import { declareDatabase, fail, play, signalSelf, stayAlive, stopBy } from './parts.js';

async function serve() {
  stayAlive();
  await run();
}

function startSession(handlers = {}) {
  const holding = Start()(({ session }) => session.hold());
  const stop = Stop()(() => console.log('session stopped'));
  return wireNewSession({ holding, stop, ...handlers });
}

declareDatabase();
process.on('exit', () => console.log('exit listener'));

await play({
  async raisesAgain(signal, how) {
    process.once(signal, async () => {
      if (how === 'afterEnd') await end();
      signalSelf(signal);
    });
    await serve();
    signalSelf(signal);
  },
  async actsOnlyAlone(signal, how) {
    process.on(signal, function onlyAlone() {
      if (process.listenerCount(signal) > 1) return;
      if (how === 'exits') process.exit(3);
      process.off(signal, onlyAlone);
      signalSelf(signal);
    });
    await serve();
    signalSelf(signal);
  },
  async removesAll(signal) {
    for (const name of ['first', 'second']) process.on(signal, () => console.log(name));
    process.on(signal, () => {
      process.removeAllListeners(signal);
      kill(process.pid, signal);
    });
    await serve();
    signalSelf(signal);
  },
  async reloadsOnce(signal) {
    await serve();
    process.prependOnceListener(signal, () => {
      console.log('reloaded');
      signalSelf('SIGTERM');
    });
    signalSelf(signal);
  },
  stopped: (cause) => serve().then(() => stopBy(cause)),
  async reloads(signal) {
    process.on(signal, () => {
      console.log('reloaded');
      signalSelf('SIGTERM');
    });
    await serve();
    signalSelf(signal);
  },
  async duringMain() {
    await run(() => signalSelf('SIGINT'));
    console.log('after run');
  },
  async duringFailingMain() {
    await run(() => signalSelf('SIGINT') && fail());
  },
  async duringInit() {
    OnInit()(() => void signalSelf());
    await run(() => {});
    console.log('after run');
  },
  async duringEnd() {
    OnInit()(() => signalSelf);
    await run(() => {});
    console.log('after run');
  },
  async duringLastEnd() {
    OnEnd({ order: -1 })(() => signalSelf());
    await run(() => {});
    console.log('after run');
  },
  duringLastWork: () => run().then(() => signalSelf()),
  async exitListenerFails() {
    process.on('exit', fail);
    await serve();
    signalSelf();
  },
  async exitListenerExits() {
    process.on('exit', () => process.exit(5));
    await serve();
    signalSelf();
  },
  async session(cause) {
    await serve();
    startSession({ stopProcess: Event()(() => stopBy(cause)) }).yield('stopProcess');
  },
  async sessionReloads() {
    await serve();
    const reload = SigHandler('HUP')(() => {
      console.log('reloaded');
      signalSelf();
    });
    startSession({ reload, hangUp: Event()(() => signalSelf('SIGHUP')) }).yield('hangUp');
  },
});
