import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Package, start } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { Closed } from './guard.js';
import { Notes } from './notes.js';
import { Route } from './routing.js';
import { Settings } from './settings.js';
import type { Store } from './store.js';
import { Transaction } from './transaction.js';

@Package()
export class Server {
  origin = '';

  constructor(private readonly store: Store) {}

  // Last to start and first to stop, so that no request meets a closed store.
  @OnInit({ order: 100 }) async listen(): Promise<() => Promise<void>> {
    const server = createServer(async (request, response) => {
      const [status, body] = await this.answer(request)
        .then(([code, result]) => [code, JSON.stringify(result)] as const)
        .catch((error) => {
          if (error instanceof Closed) return [503, JSON.stringify(error.message)] as const;
          console.error(error);
          return [500, '"failed"'] as const;
        });
      response.writeHead(status, { 'content-type': 'application/json' }).end(body);
    });
    await once(server.listen(Settings.port, '127.0.0.1'), 'listening');
    this.origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    console.log(`listening: try ${this.origin}/notes, and stop with Ctrl-C`);
    return async () => {
      // Requests in flight get a second. A browser's spare connection would stay for much longer.
      setTimeout(() => server.closeAllConnections(), 1000).unref();
      await once(server.close(), 'close');
      console.log('server closed');
    };
  }

  async answer(request: IncomingMessage): Promise<[status: number, result: unknown]> {
    const url = new URL(request.url ?? '/', this.origin);
    const route = Route.declarations(Notes).find(
      ({ data: [method, path] }) => method === request.method && path === url.pathname,
    );
    if (!route) return [404, 'not found'];
    const given =
      request.method === 'GET' ? Object.fromEntries(url.searchParams) : await text(request);
    const input = route.data[2].safeParse(given);
    if (!input.success) return [400, input.error.issues];

    // The transaction ends with this call, also if the route throws.
    await using scope = await start(() => new Transaction(this.store));
    const result = await route.referent.call(new Notes(scope.value), input.data);
    await scope.value.commit();
    return [200, result];
  }
}
