// An HTTP service whose routes come from an attribute.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { ATTR, type AttributeEvent, Package, run } from 'attribute-handlers';
import { z } from 'zod';

function report({ phase, file = '?', line }: AttributeEvent, text: string): void {
  console.log(`${phase.padEnd(5)}  ${basename(file)}:${line}  ${text}`);
}

const routes = new Map<string, AttributeEvent<'CODE'>>();

const Route = ATTR(
  {
    name: 'Route',
    types: ['CODE'],
    refuse: (place) => place.static && 'Put it on an instance method.',
    data: z.tuple([z.enum(['GET', 'POST']), z.string().startsWith('/')]),
  },
  (event) => {
    const route = event.data.join(' ');
    const first = routes.get(route);
    // After `reset({ check: true })` a declaration comes here again, with the same `state`.
    if (first && first.state !== event.state) {
      throw new Error(`${route} is already served at ${first.file}:${first.line}`);
    }
    routes.set(route, event);
    report(event, `${route} -> ${event.package.name}.${String(event.symbol)}`);
  },
);

let origin = '';

const Serve = ATTR({ name: 'Serve', types: ['CLASS'], phases: ['init', 'end'] }, async (event) => {
  if (event.phase === 'init') {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    report(event, `listening on ${origin}`);
  } else {
    await once(server.close(), 'close');
    report(event, 'closed');
  }
});

@Serve()
@Package('Users')
class Users {
  names = ['ada', 'grace'];

  @Route('GET', '/users')
  list(): string[] {
    return this.names;
  }

  @Route('GET', '/users/count')
  count(): number {
    return this.names.length;
  }
}

const users = new Users();

async function answer({ method, url }: IncomingMessage): Promise<[status: number, body: string]> {
  const route = routes.get(`${method} ${url}`);
  if (!route) return [404, '"not found"'];
  try {
    return [200, JSON.stringify(await route.referent.call(users))];
  } catch (error) {
    console.error(error);
    return [500, '"failed"'];
  }
}

const server = createServer(async (request: IncomingMessage, response: ServerResponse) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(body);
});

await run(async () => {
  const response = await fetch(`${origin}/users`);
  console.log(`main   GET /users: ${response.status} ${await response.text()}`);
});
