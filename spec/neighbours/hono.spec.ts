import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesOf, TSCONFIG } from '../docs/samples.js';
import { execute, ROOT } from '../support/processes.js';
import { link, runInProject } from '../support/projects.js';
import { compile, project } from './project.js';

const RECIPE = filesOf('docs/recipes/hono.md');
const env = { PORT: '0' };

const controller = (path) => `import { Package } from 'attribute-handlers';
import type { Context } from 'hono';
import { Route } from '../routing.js';

@Package()
export default class Added {
  @Route('GET', '${path}') answer(context: Context) {
    return context.json('added');
  }
}`;

function service(name, files = {}) {
  const settings = { 'package.json': { type: 'module' }, 'tsconfig.json': TSCONFIG };
  const folder = project(name, { ...settings, ...RECIPE, ...files });
  link(folder, 'tsx', join(ROOT, 'node_modules/tsx'));
  return folder;
}

const originIn = (output) => /http:\S+/.exec(output)[0];

test('the recipe serves each controller in the folder, under tsx and compiled', async () => {
  const folder = service('hono', { 'controllers/added.ts': controller('/added') });
  async function answersOf(args) {
    const answers = [];
    async function visit(child, output) {
      const origin = originIn(output);
      answers.push((await fetch(`${origin}/users`, { method: 'POST', body: 'grace' })).status);
      for (const path of ['/users', '/added'])
        answers.push(await (await fetch(origin + path)).json());
      child.kill('SIGTERM');
    }
    await execute(process.execPath, args, { cwd: folder, env, steps: [['listening', visit]] });
    return answers;
  }
  const expected = [201, ['ada', 'grace'], 'added'];
  assert.equal(await answersOf(['--import', 'tsx', 'main.ts']), expected);

  const compilerOptions = { ...TSCONFIG.compilerOptions, outDir: 'dist' };
  await compile(project('hono', { 'tsconfig.json': { compilerOptions } }));
  assert.equal(await answersOf(['dist/main.js']), expected);
});

test('a request that is under way at SIGTERM gets its answer', async () => {
  let upload: ReturnType<typeof request>;
  let answer: Promise<string>;
  function begin(child, output) {
    const options = { method: 'POST', agent: false, headers: { expect: '100-continue' } };
    upload = request(`${originIn(output)}/users`, options);
    upload.on('continue', () => child.kill('SIGTERM'));
    answer = once(upload, 'response').then(([response]) => text(response));
  }
  const steps = [
    ['listening', begin],
    ['closing', () => upload.end('grace')],
  ];
  const { lines, signal, stderr } = await runInProject(service('hono-stop'), 'main.ts', {
    env,
    steps,
  });
  assert.is(await answer, '["ada","grace"]');
  assert.equal([lines.slice(1), signal, stderr], [['closing', 'closed'], 'SIGTERM', '']);
});

test('a route that is claimed twice stops start-up, and the command finds it', async () => {
  const cwd = service('hono-twice', { 'controllers/added.ts': controller('/users') });
  const cli = join(cwd, '../node_modules/attribute-handlers/dist/cli.js');
  const started = await runInProject(cwd, 'main.ts', { env });
  const checked = await execute(process.execPath, [cli, 'check', 'main.ts'], { cwd, env });
  for (const { output, status } of [started, checked]) {
    assert.match(output, /users\.ts:9: .*GET \/users is already served at .*added\.ts:7/);
    assert.not.match(output, 'listening on');
    assert.is(status, 1);
  }
});

test('two routes that differ only in the name of a parameter stop start-up too', async () => {
  const cwd = service('hono-parameters', {
    'controllers/by-id.ts': controller('/users/:id'),
    'controllers/by-name.ts': controller('/users/:name'),
  });
  const { output, status } = await runInProject(cwd, 'main.ts', { env });
  assert.match(output, /by-name\.ts:7: .* is already served at .*by-id\.ts:7/);
  assert.is(status, 1);
});

const OVERRIDDEN = `import { Package } from 'attribute-handlers';
import { createApp, Route } from './routing.js';

@Package()
class Users {
  @Route('GET', '/users/me') me(context) { return context.text('me'); }
  @Route('GET', '/users/:id') show(context) { return context.text('by id'); }
  @Route('GET', '/*') other(context) { return context.text('other'); }
  @Route('GET', '/users/:id/posts/:post') post(context) { return context.text('post'); }
}
@Package()
class Admins extends Users {
  @Route('GET', '/users/me') me(context) { return context.text('an admin'); }
}
for (const path of ['/users/me', '/users/1', '/users/1/posts/2', '/else']) {
  console.log(await (await createApp([new Admins()]).request(path)).text());
}
try {
  class Health { @Route('GET', '/health') static show(context) { return context.text('up'); } }
} catch (error) {
  console.log(error.code);
}`;

test('a fixed path wins over a parameter, and that over a wildcard, and a static route is refused', async () => {
  const cwd = service('hono-order', { 'order.ts': OVERRIDDEN });
  const { lines } = await runInProject(cwd, 'order.ts', { env });
  assert.equal(lines, ['an admin', 'by id', 'post', 'other', 'WRONG_PLACE']);
});

const TWICE = `import { init, reset } from 'attribute-handlers';
import Users from './controllers/users.js';
import { createApp } from './routing.js';

for (const body of ['grace', 'edsger']) {
  const response = await createApp([new Users()]).request('/users', { method: 'POST', body });
  console.log(await response.text());
}
await import('./main.js');
await reset({ check: true });
await init();`;

test('each test can make an app of its own, and the server can be started twice', async () => {
  let answer: string;
  async function visit(child, output) {
    const origin = originIn(output.split('closed')[1]);
    answer = await (await fetch(`${origin}/users`)).text();
    child.kill('SIGTERM');
  }
  const folder = service('hono-again', { 'twice.ts': TWICE });
  const steps = [['closed\nlistening', visit]];
  const { lines, stderr } = await runInProject(folder, 'twice.ts', { env, steps });
  assert.equal([lines.slice(0, 2), stderr], [['["ada","grace"]', '["ada","edsger"]'], '']);
  assert.is(answer, '["ada"]');
});

const GUARDED = `import { around } from 'attribute-handlers';
import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import Users from './controllers/users.js';
import { createApp, Route } from './routing.js';

const Denied = around({ name: 'Denied', enforced: true }, () => {
  throw new HTTPException(403);
});

@Denied()
class Admins extends Users {
  @Route('GET', '/admins') own(context: Context) {
    return context.json('reached');
  }
}
const app = createApp([new Admins()]);
for (const path of ['/admins', '/users']) console.log((await app.request(path)).status);
console.log((await createApp([new Users()]).request('/users')).status);

class Careless extends Admins {
  override own(context: Context) {
    return context.json('reached');
  }
}
try {
  createApp([new Careless()]);
} catch (error) {
  console.log(error.code);
}`;

test("a guard on a controller's class holds for its own and its inherited routes", async () => {
  const folder = service('hono-guarded', { 'guarded.ts': GUARDED });
  const { lines, stderr } = await runInProject(folder, 'guarded.ts');
  assert.equal([lines, stderr], [['403', '403', '200', 'UNGUARDED'], '']);
});

test.run();
