// An HTTP server with a transaction for each request, whose path is its number. Every tenth fails in its hook.
// From `holdFrom` on, requests keep their connection until the server closes, so a signal finds `clients` in flight.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { dispose, init, Package, run, start } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { gate, PATIENT } from './parts.js';

const { style, poolSize, clients, holdFrom } = JSON.parse(process.argv[2]);
const closing = gate();
let inFlight = 0;
let holding = 0;

function tellIfFull() {
  if (inFlight === clients && holding === poolSize) console.log('full');
}

function holdConnection() {
  holding++;
  tellIfFull();
  return closing.opened;
}

@Package()
class Database {
  #free = poolSize;
  #waiting = [];

  @OnInit() open() {
    return () => console.log(`database closed with ${this.#free} free`);
  }

  async acquire() {
    if (this.#free) this.#free--;
    else await new Promise((resolve) => this.#waiting.push(resolve));
  }

  release() {
    if (this.#waiting.length) this.#waiting.shift()();
    else this.#free++;
  }
}

const database = new Database();

@Package()
class Transaction {
  isOpen = false;

  constructor(readonly id) {}

  @OnInit() async begin() {
    await database.acquire();
    this.isOpen = true;
    console.log('began', this.id);
    return async () => {
      await nextTurn();
      this.isOpen = false;
      console.log('ended', this.id);
      database.release();
    };
  }

  @OnInit() async logIn() {
    await nextTurn();
    if (this.id % 10 === 9) throw new Error(`refused ${this.id}`);
  }

  async query() {
    await (this.id < holdFrom ? nextTurn() : holdConnection());
    return `${this.isOpen ? 'served' : 'too late for'} ${this.id}`;
  }
}

const STYLES = {
  async scope(id) {
    await using scope = await start(() => new Transaction(id));
    return await scope.value.query();
  },
  async dispose(id) {
    const transaction = new Transaction(id);
    try {
      await init();
      return await transaction.query();
    } finally {
      await dispose(transaction);
    }
  },
};

async function answer(request, response) {
  const id = Number(request.url.slice(1));
  console.log('accepted', id);
  inFlight++;
  tellIfFull();
  const body = await STYLES[style](id).catch((error) => error.message);
  inFlight--;
  if (!server.listening) response.setHeader('connection', 'close');
  response.end(body);
}

const server = createServer(answer);
OnInit({ order: 100 })(async function listen() {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  console.log(`port ${server.address().port} is open`);
  return async () => {
    console.log(`closing with ${inFlight} in flight`);
    server.close();
    closing.open();
    await once(server, 'close');
    console.log('server closed');
  };
});
await run(PATIENT);
