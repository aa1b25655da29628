// Edits a program under a real Vite dev server, and holds what opens and closes against what should.
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createServer } from 'vite';
import { writeFiles } from '../support/processes.js';
import { inChromium } from './chromium.js';

const SET_UP = `import { ATTR } from 'attribute-handlers';
export const Tag = ATTR({ name: 'Tag', phases: [] });
export const say = (text: string) => globalThis.hotLog ? globalThis.hotLog.push(text) : console.log('hot ' + text);
export function open(name: string) {
  say('open ' + name);
  return () => new Promise((resolve) => setTimeout(resolve, 30)).then(() => say('close ' + name));
}`;

const db = (version) => `import { OnInit } from 'attribute-handlers/handlers';
import { open, Tag } from './set-up.ts';
export class Db {
  @Tag() @OnInit() start() { return open('db${version}'); }
}`;

const PLAIN_DB = 'export class Db {}';
const APP = "import { Db } from './db.ts';\nexport const db = new Db();";
const CACHE = `import { OnInit } from 'attribute-handlers/handlers';
import { open } from './set-up.ts';
OnInit()(() => open('cache'));`;

const main = (more = '') => `import { init } from 'attribute-handlers';
import { say, Tag } from './set-up.ts';
import './app.ts';${more}
import.meta.hot?.accept();
await init();
say('tags ' + Tag.declarations().length);`;

const FILES = {
  'package.json': { type: 'module' },
  'index.html': '<script type="module" src="/main.ts"></script>',
  'set-up.ts': SET_UP,
  'db.ts': db(0),
  'app.ts': APP,
  'cache.ts': CACHE,
  'main.ts': main("\nimport './cache.ts';"),
};

/** Each edit, with what must follow from it. */
const STEPS = [
  [{}, 'open db0, open cache, tags 1'],
  [{ 'db.ts': db(1) }, 'close db0, open db1, tags 1'],
  [{ 'db.ts': db(2) }, 'close db1, open db2, tags 1'],
  [{ 'app.ts': `${APP} // edited` }, 'close db2, open db2, tags 1'],
  [{ 'db.ts': PLAIN_DB }, 'close db2, tags 0'],
  [{ 'main.ts': main(), 'cache.ts': undefined }, 'close cache, tags 0'],
];

async function playSteps(cwd, log, reload = async () => {}) {
  const problems = [];
  for (const [position, [files, expected]] of STEPS.entries()) {
    for (const [name, source] of Object.entries(files)) {
      if (source) writeFiles(cwd, { [name]: source });
      else await sleep(300).then(() => rmSync(join(cwd, name)));
    }
    await reload();
    const count = expected.split(', ').length;
    for (let waited = 0; log.length < count && waited < 30_000; waited += 50) await sleep(50);
    // Long enough for what should not come, and for the watcher to take the next edit for a new one.
    await sleep(300);
    let lines = log.splice(0);
    // A removed module and its former importer go in either order, and deleting its file runs the importer again.
    if (position === STEPS.length - 1)
      lines = lines
        .filter((line, at) => !line.startsWith('tags') || lines.indexOf(line) === at)
        .sort();
    const seen = lines.join(', ');
    if (seen !== expected) problems.push(`step ${position}: ${seen}; expected ${expected}`);
  }
  return problems;
}

const WAYS = {
  Chromium: (server, cwd) =>
    inChromium(async (page) => {
      const log = [];
      page.on(
        'console',
        (message) => message.text().startsWith('hot ') && log.push(message.text().slice(4)),
      );
      await page.goto(server.resolvedUrls.local[0]);
      return playSteps(cwd, log);
    }),
  async "SSR's module runner"(server, cwd) {
    globalThis.hotLog = [];
    await server.environments.ssr.runner.import('/main.ts');
    return playSteps(cwd, globalThis.hotLog);
  },
  ssrLoadModule(server, cwd) {
    globalThis.hotLog = [];
    return playSteps(cwd, globalThis.hotLog, () =>
      sleep(400).then(() => server.ssrLoadModule('/main.ts')),
    );
  },
};

export async function checkHotReload(project, report) {
  const require = createRequire(join(project, 'package.json'));
  const { reset } = await import(pathToFileURL(require.resolve('attribute-handlers')).href);
  for (const [way, play] of Object.entries(WAYS)) {
    const cwd = join(project, `hot ${way.replace(/\W/g, '')}`);
    writeFiles(cwd, FILES);
    const server = await createServer({
      ...{ root: cwd, cacheDir: join(cwd, '.vite'), configFile: false, logLevel: 'silent' },
      server: { host: '127.0.0.1', port: 0 },
      // Found late, they would make the page load anew.
      optimizeDeps: { include: ['attribute-handlers', 'attribute-handlers/handlers'] },
      plugins: [require('attribute-handlers/vite')()],
    });
    await server.listen();
    const problems = await play(server, cwd).catch((error) => [error.stack]);
    await server.close();
    await reset({ forget: true });
    report(`hot reload: ${way}`, !problems.length, problems.join('\n'));
  }
}
