import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, ROOT, writeFiles } from '../support/processes.js';
import { installedAlone, installedWithTsx } from './installations.js';

const APP = `import { ATTR, Package, run } from 'attribute-handlers';
import { Env, OnInit, Unit } from 'attribute-handlers/handlers';
import { z } from 'zod';
const Route = ATTR({ name: 'Route' }, ({ data }) => {
  if (process.env.BREAK) throw new Error('bad route ' + data[0]);
});
@Package('Users')
class Users {
  @Route('/a') a() {}
  @Unit('件') @Route('/b') b() {}
  @Env('APP_PORT', z.string()) static port: string;
  @OnInit() static start() { console.log('STARTED'); }
}
class Unknown { @Route('/c') c() {} }
console.log('noise');
setInterval(() => {}, 1000);
await run(() => console.log('STARTED'));
`;

const HEAD = `import * as api from 'attribute-handlers';
const Tag = api.ATTR({ name: 'Tag', types: ['CODE'], phases: [] });
`;

const FILES = {
  'standard dialect/my app.ts': APP,
  'standard dialect/tsconfig.json': { compilerOptions: { target: 'es2022' } },
  'legacy dialect/my app.ts': APP,
  'legacy dialect/tsconfig.json': {
    compilerOptions: { target: 'es2022', experimentalDecorators: true },
  },
  'odd.js': `${HEAD}import { writeSync } from 'node:fs';
import { createServer } from 'node:net';
import { z } from 'zod';
const ring = { get boom() { throw 1; } };
ring.self = ring;
const { proxy, revoke } = Proxy.revocable({}, {});
revoke();
Tag(function named() {}, 10n, ring, z.string(), new Map([[1, NaN]]), undefined, [proxy])(function odd() {});
writeSync(1, 'not JSON');
createServer().listen(0, '127.0.0.1');`,
  'misplaced.js': `${HEAD}Tag()([]);`,
  'separate.js': `${HEAD}const dispatcher = api.createDispatcher();
api.ATTR({ name: 'Own', dispatcher }, () => Promise.reject(new Error('own fault')))()([]);
await dispatcher.init();`,
  'server.js': `${HEAD}await api.run();`,
  'imports-server.js': "import './server.js';",
  'helper.js': `${HEAD}export async function start() { await null; await api.run(); }`,
  'uses-helper.js': "import { start } from './helper.js';\nawait start();",
  'session.js': `import { Event, kernel, Start, wireNewSession } from 'attribute-handlers/session';
const say = () => console.log('STARTED');
wireNewSession({ start: Start()(say), event: Event()(() => say()) }).yield('event');
await kernel.run();
say();`,
  'broken.js': 'this is not JavaScript',
  'exits.js': 'process.exit(0);',
  'stuck.js': 'setInterval(() => {}, 1000);\nawait new Promise(() => {});',
  'patient.js': `const { setTimeout } = globalThis;
globalThis.setTimeout = (callback, milliseconds) => setTimeout(callback, 30 * milliseconds);`,
  'hung-check.js': `${HEAD}api.ATTR({ name: 'Hung' }, () => new Promise(() => {}))()([]);`,
};

const folder = await installedWithTsx();
writeFiles(folder, FILES);
const binOf = (project) => join(project, 'node_modules/.bin/attribute-handlers');
const BIN = binOf(folder);
const command = (args, env = {}) => execute(BIN, args, { cwd: folder, env });

for (const dialect of ['standard', 'legacy']) {
  const app = `${dialect} dialect/my app.ts`;

  test(`${dialect}: check prints every fault, and starts nothing`, async () => {
    const { status, lines, output } = await command(['check', app], { BREAK: '1' });
    assert.equal(lines, [
      `${app}:9: Route on a: failed in check: bad route /a`,
      `${app}:10: Route on b: failed in check: bad route /b`,
      `${app}:11: Env on port: set APP_PORT in the environment to a valid value: it is not set`,
      `${app}:14: Route on c: failed in check: bad route /c`,
    ]);
    assert.is(status, 1);
    assert.not.match(output, 'STARTED');
  });

  test(`${dialect}: check passes with --skip`, async () => {
    const { status, stdout, stderr } = await command(['check', app, '--skip', 'Env']);
    assert.equal([status, stdout, stderr], [0, 'OK: 6 declarations, no faults.\n', 'noise\n']);
  });

  test(`${dialect}: list prints an aligned table`, async () => {
    const { status, lines } = await command([
      'list',
      app,
      '--attribute',
      'Route',
      '--attribute',
      'Unit',
    ]);
    const indent = ' '.repeat(app.length - 'PLACE'.length);
    assert.equal(lines, [
      `PACKAGE  SYMBOL  ATTRIBUTE  DATA  PHASES  PLACE${indent}     DESCRIPTION`,
      `Users    a       Route      '/a'  check   ${app}:9`,
      `Users    b       Route      '/b'  check   ${app}:10  [件]`,
      `Users    b       Unit       '件'  -       ${app}:10  [件]`,
      `${dialect === 'legacy' ? 'Unknown' : '?      '}  c       Route      '/c'  check   ${app}:14`,
    ]);
    assert.is(status, 0);
  });
}

test('--json is valid whatever the data holds and the modules print', async () => {
  const { status, stdout } = await command(['list', 'odd.js', '--json']);
  const ring = { boom: '[Getter]', self: '[Circular]' };
  assert.equal(JSON.parse(stdout), [
    {
      package: 'main',
      symbol: 'odd',
      attribute: 'Tag',
      data: ['[Function named]', '10n', ring, '[Schema]', [[1, 'NaN']], null, ['[Unreadable]']],
      phases: [],
      file: 'odd.js',
      line: 10,
      type: 'CODE',
      kind: 'function',
      static: false,
      description: {},
    },
  ]);
  assert.is(status, 0);
  const failed = await command(['list', 'broken.js', '--json']);
  assert.equal([failed.status, JSON.parse(failed.stdout)], [2, []]);
});

const OUTCOMES = [
  [
    'check misplaced.js separate.js',
    1,
    /^misplaced.js:3: Tag on LEXICAL: .*\nseparate.js:4: .*own fault\n$/,
  ],
  ['check imports-server.js', 1, /^imports-server.js: server.js awaits run.*went unchecked/],
  ['check server.js imports-server.js', 1, /^imports-server.js: server.js awaits run/],
  ['check session.js', 0, /^OK[^\n]*\n$/],
  ['check uses-helper.js', 0, /^OK/],
  ['check hung-check.js', 1, /check did not finish.*Hung on LEXICAL \(hung-check.js:3\)/],
  ['check broken.js misplaced.js', 2, /^broken.js: cannot load it: .*\nmisplaced.js:3/],
  ['check exits.js', 2, /exited before it was checked/],
  ['check absent.js', 2, /absent.js: there is no such file/],
  ['check', 2, /at least one file/],
  ['lint odd.js', 2, /Unknown command 'lint'/],
  ['check odd.js --json', 2, /--json does not go with check/],
  ['list odd.js --colour', 2, /--colour/],
  ['list server.js', 0, /^No declarations/],
  ['--help', 0, /^Usage:/],
];

for (const [line, expected, message] of OUTCOMES) {
  test(`${line} exits with ${expected}`, async () => {
    const { status, output } = await command(line.split(' '));
    assert.match(output, message);
    assert.is(status, expected);
  });
}

test('check stuck.js --timeout 1 exits with 2', async () => {
  // The command kills the loading process after 3 s, which a busy machine may need just to start it.
  // `patient.js` puts that off. The loading process does not get it, and keeps to its one second.
  const args = ['--import', './patient.js', BIN, 'check', 'stuck.js', '--timeout', '1'];
  const { status, output } = await execute(process.execPath, args, { cwd: folder });
  assert.match(output, /did not finish loading/);
  assert.is(status, 2);
});

test('--tsconfig takes the place of the nearest one', async () => {
  writeFiles(folder, { 'other.json': { compilerOptions: { experimentalDecorators: true } } });
  const { stdout } = await command([
    'list',
    'standard dialect/my app.ts',
    '--json',
    '--tsconfig',
    'other.json',
  ]);
  assert.is(JSON.parse(stdout).at(-1).package, 'Unknown');
});

test('--version prints the version', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  assert.equal((await command(['--version'])).lines, [version]);
});

test('colour is for a terminal, and never under NO_COLOR', async () => {
  writeFiles(folder, { 'terminal.js': 'process.stdout.isTTY = true;' });
  const onTerminal = (env) =>
    execute(process.execPath, ['--import', './terminal.js', BIN, 'check', 'server.js'], {
      cwd: folder,
      env: { TERM: 'xterm', ...env },
    });
  assert.ok((await onTerminal({ NO_COLOR: undefined })).stdout.startsWith('\x1b[32mOK'));
  assert.ok((await onTerminal({ NO_COLOR: '1' })).stdout.startsWith('OK'));
});

test('without tsx, a TypeScript file says to install it', async () => {
  const cwd = await installedAlone();
  writeFiles(cwd, FILES);
  const { status, stderr } = await execute(binOf(cwd), ['check', 'standard dialect/my app.ts'], {
    cwd,
    env: { NODE_PATH: '' },
  });
  assert.equal(
    [status, stderr.split('\n')[0]],
    [2, 'TypeScript files load through tsx. Install it: npm install -D tsx'],
  );
});

test.run();
