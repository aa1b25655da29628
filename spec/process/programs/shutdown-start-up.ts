// A program that is stopped while it starts.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as abortableSleep } from 'node:timers/promises';
import { dispose, end, init, run } from 'attribute-handlers';
import { OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import {
  declareDatabase,
  fail,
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

function runUnreached(options) {
  OnInit()(() => console.log('a later hook'));
  return run(() => console.log('main'), options);
}

const AFTER_ABORT = {
  reason: (signal) => once(signal, 'abort').then(() => signal.throwIfAborted()),
  AbortError: (signal) => abortableSleep(600_000, undefined, { signal }),
  failure: (signal) => once(signal, 'abort').then(fail),
  success: (signal) => once(signal, 'abort').then(() => () => console.log('disconnected')),
};

declareDatabase();
stayAlive();
await play({
  endedMeanwhile() {
    OnInit()(async () => void end());
    return run(() => console.log('main'));
  },
  async stuckInDisposal() {
    await run(IMPATIENT);
    dispose(
      OnEnd()(function connect() {
        return never();
      }),
    );
    signalSelf();
  },
  stuckInRollBack() {
    OnEnd()(function connect() {
      signalSelf();
      return never();
    });
    OnInit()(fail);
    return run(IMPATIENT);
  },
  async portTaken() {
    const rival = createServer();
    await once(rival.listen(0, '127.0.0.1'), 'listening');
    OnInit()(function listen() {
      return new Promise((resolve) =>
        createServer().listen(rival.address().port, '127.0.0.1', resolve),
      );
    });
    return runUnreached(IMPATIENT);
  },
  retries(cause) {
    OnInit()(async function connect() {
      stopBy(cause);
      for (;;) await sleep(10);
    });
    return runUnreached(IMPATIENT);
  },
  stuckInCheck() {
    OnCheck()(function verify() {
      signalSelf();
      return never();
    });
    return runUnreached(IMPATIENT);
  },
  stuckTogether() {
    const Concurrent = () => OnInit({ concurrent: true });
    Concurrent()(async () => () => console.log('quick one closed'));
    Concurrent()(function cache() {
      return never();
    });
    Concurrent()(function queue() {
      signalSelf();
      return never();
    });
    return runUnreached(IMPATIENT);
  },
  abortable(outcome, cause) {
    OnInit({ abortable: true })(function connect(signal) {
      stopBy(cause);
      return AFTER_ABORT[outcome](signal);
    });
    return runUnreached(PATIENT);
  },
  slow() {
    OnInit()(async function connect() {
      signalSelf();
      await sleep(700);
      console.log('connected');
      return () => sleep(400).then(() => console.log('disconnected'));
    });
    return runUnreached({ endTimeout: 1000 });
  },
  settlesDuringEnd(outcome) {
    const ending = gate();
    OnEnd()(async () => {
      ending.open();
      await sleep(5);
      console.log('end goes on');
    });
    OnInit()(async function connect() {
      signalSelf();
      await ending.opened;
      return outcome === 'failure' ? fail() : () => console.log('disconnected');
    });
    return runUnreached(IMPATIENT);
  },
  async skipsLate() {
    await run();
    OnInit({ abortable: true })(AFTER_ABORT.success);
    OnInit()(() => console.log('a later hook'));
    signalSelf();
    await init();
  },
  async outlastsTimeout() {
    const refused = gate();
    OnInit({ timeout: 10 })(async function connect() {
      await refused.opened;
      return () => {
        console.log('disconnected');
        process.exit();
      };
    });
    await runUnreached().catch(({ code }) => console.log(code));
    refused.open();
  },
});
