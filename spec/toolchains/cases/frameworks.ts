import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execute, mustExecute, writeFiles } from '../../support/processes.js';
import { link } from '../../support/projects.js';
import { CONFIGS } from '../plug-in-hosts.js';
import { NEWEST_NODE, tool } from '../toolchains.js';
import { installedPackage } from './offline-packages.js';
import { HERE, LEGACY, node, SHOP } from './shared.js';

const PAGE = `import { checked } from '../shop.ts';
export default async function Page() {
  await checked;
  return <p>built</p>;
}`;

// Outside CI, Next.js installs what it misses.
const NEXT_ENV = { NEXT_TELEMETRY_DISABLED: '1', CI: 'true' };

const pool = (version) => `import { OnEnd, OnInit } from 'attribute-handlers/handlers';
export const version = ${version};
class Pool {
  @OnInit() open() { console.log('pool ${version} opened'); }
  @OnEnd() close() { console.log('pool ${version} closed'); }
}
new Pool();`;

const ROUTE = `import { init } from 'attribute-handlers';
import { version } from '../../pool.ts';
export async function GET() {
  await init();
  return Response.json(version);
}`;

/** Serves the app with `next dev`, edits its pool once, and returns what the pools have printed. */
async function editUnderNextDev(app) {
  async function play(output) {
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
    const servedVersion = async () => (await fetch(`${address}/version`)).json();
    await servedVersion();
    // In one move, since a watcher may take a plain write for two edits.
    writeFiles(app, { staged: pool(2) });
    renameSync(join(app, 'staged'), join(app, 'pool.ts'));
    let version = 1;
    while (version === 1) version = await servedVersion();
  }
  const stop = (child) => process.kill(-child.pid, 'SIGKILL');
  const args = [tool('next/dist/bin/next'), 'dev', '--hostname', '127.0.0.1', '--port', '0'];
  // Stopping the server breaks a request that is under way. The output shows any other failure.
  const steps = [
    ['Ready in', (_child, output) => play(output).catch(() => {})],
    ['pool 2 opened', stop],
  ];
  const options = { cwd: app, env: { ...NEXT_ENV, NO_COLOR: '1' }, steps, detached: true };
  return (await execute(NEWEST_NODE, args, options)).output;
}

/** Calls `use` with the folder of a new app that has the manual's set-up. */
async function withNextApp(cwd, use) {
  // Turbopack follows no link out of its root, so the app has to be where Next.js is installed.
  const app = mkdtempSync(tool('../next-app-'));
  try {
    writeNextApp(app, installedPackage(cwd));
    await use(app);
  } finally {
    rmSync(app, { recursive: true, maxRetries: 5 });
  }
}

function writeNextApp(app, installed) {
  cpSync(installed, join(app, 'node_modules/attribute-handlers'), { recursive: true });
  writeFiles(app, {
    'package.json': { type: 'module' },
    'tsconfig.json': LEGACY,
    'manual.js': CONFIGS['next.config.js'],
    'next.config.js': `import manual from './manual.js';
export default {
  turbopack: { ...manual.turbopack, root: ${JSON.stringify(tool('../../..'))} },
  typescript: { ignoreBuildErrors: true },
};`,
    'here.ts': HERE,
    'shop.ts': SHOP,
    'app/layout.tsx': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.tsx': PAGE,
  });
}

export const FRAMEWORKS = {
  async 'Next.js: an app builds under Turbopack, with exact places'(cwd) {
    await withNextApp(cwd, async (app) => {
      const args = [tool('next/dist/bin/next'), 'build'];
      const { output } = await mustExecute(NEWEST_NODE, args, { cwd: app, env: NEXT_ENV });
      assert.match(output, /Turbopack/);
      assert.match(output, /^Shop\.open shop\.ts:5$/m);
      assert.match(readFileSync(join(app, '.next/server/app/index.html'), 'utf8'), /<p>built/);
    });
  },

  async 'Next.js: under next dev, an edit closes what the module had opened'(cwd) {
    await withNextApp(cwd, async (app) => {
      writeFiles(app, { 'pool.ts': pool(1), 'app/version/route.ts': ROUTE });
      const output = await editUnderNextDev(app);
      const expected = ['pool 1 opened', 'pool 1 closed', 'pool 2 opened'];
      assert.deepEqual(output.match(/^pool .*/gm), expected, output);
    });
  },

  async 'NestJS: nest build -b swc runs, with the wrong line that the manual warns of'(cwd) {
    link(cwd, '@swc', tool('@swc'));
    link(cwd, 'typescript', tool('typescript-5'));
    writeFiles(cwd, {
      'tsconfig.json': { compilerOptions: { ...LEGACY.compilerOptions, sourceMap: true } },
      'src/here.ts': HERE,
      'src/main.ts': SHOP.replace('here.ts', 'here.js')
        .replace('{ check }', '{ check, Package }')
        .replace('export class', "@Package('Shop') export class"),
    });
    await mustExecute(NEWEST_NODE, [tool('@nestjs/cli/bin/nest.js'), 'build', '-b', 'swc'], {
      cwd,
    });
    const { lines } = await node(cwd, '--enable-source-maps', 'dist/main.js');
    assert.match(lines[0], /^Shop\.open .*src\/main\.ts:(?!5$)\d+$/);
  },
};
