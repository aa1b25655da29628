// One request's scope: it makes one object that is given a shared database, uses it, and lets it go.
import { measure } from './measure.js';

const [variant, size] = process.argv.slice(2);
let done = 0;

class Database {}

class Transaction {
  constructor(database) {
    this.database = database;
  }
  begin() {
    return () => this.finish();
  }
  finish() {
    if (this.database instanceof Database) done++;
  }
}

/** Each sets up its library, and gives the function that serves one request. */
const variants = {
  async ours() {
    const { attachMembers, init, Package, start } = await import('attribute-handlers');
    const { OnInit } = await import('attribute-handlers/handlers');
    const Hooked = Package()(attachMembers(Transaction, { begin: OnInit() }));
    const database = new Database();
    await init();
    return async () => {
      const scope = await start(() => new Hooked(database));
      await scope.end();
    };
  },
  async nest() {
    await import('reflect-metadata');
    const { Inject, Injectable, Module, Scope } = await import('@nestjs/common');
    const { ContextIdFactory, ModuleRef, NestFactory } = await import('@nestjs/core');
    class App {}
    Inject(Database)(Transaction, undefined, 0);
    Injectable({ scope: Scope.REQUEST })(Transaction);
    Module({ providers: [Database, Transaction] })(App);
    const app = await NestFactory.createApplicationContext(App, { logger: false });
    const moduleRef = app.get(ModuleRef);
    return async () => {
      const transaction = await moduleRef.resolve(Transaction, ContextIdFactory.create(), {
        strict: false,
      });
      // NestJS calls no hook of a request-scoped provider.
      transaction.finish();
    };
  },
  async awilix() {
    const { asClass, createContainer } = await import('awilix');
    const container = createContainer({ injectionMode: 'CLASSIC' }).register({
      database: asClass(Database).singleton(),
      transaction: asClass(Transaction)
        .scoped()
        .disposer((transaction) => transaction.finish()),
    });
    return async () => {
      const scope = container.createScope();
      scope.resolve('transaction');
      await scope.dispose();
    };
  },
};

const serve = await variants[variant]();

async function serveMany(count) {
  done = 0;
  for (let n = 0; n < count; n++) await serve();
  return done;
}

/** Lets the event loop turn, as a server does. The collector's own tasks need that to clear the weak tables. */
async function serveInTurns(count) {
  for (let served = 0; served < count; served += 100) {
    if ((await serveMany(100)) !== 100) throw new Error(`ended ${done} of 100`);
    await new Promise(setImmediate);
  }
}

if (size) {
  // Warmed up first, so that compiled code is in both of the heaps that are compared.
  await serveInTurns(10_000);
  await serveInTurns(Number(size));
  globalThis.gc();
  console.log(JSON.stringify({ bytes: process.memoryUsage().heapUsed }));
} else await measure(100_000, serveMany);
