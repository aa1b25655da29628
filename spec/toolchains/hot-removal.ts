// A module that an edit leaves without an importer has its declarations ended, under each host's own hot reload.
import { join } from 'node:path';
import { execute, writeFiles } from '../support/processes.js';

const opening = (name) => `import { OnInit } from 'attribute-handlers/handlers';
OnInit()(() => () => say('close ${name}'));`;

const FILES = {
  'package.json': { type: 'module' },
  'plain.js': opening('plain'),
  'pruning.js': `${opening('pruning')}\nimport.meta.hot?.prune(() => say('its own listener'));`,
  'required.cjs': opening('required').replace(/import (.*) from (.*);/, 'const $1 = require($2);'),
};

/** The entry module of a program that has these imports. */
const mainWith = (imports) => `${imports.map((name) => `import './${name}';`).join('\n')}
import { init } from 'attribute-handlers';
import.meta.hot?.accept();
import.meta.webpackHot?.accept();
globalThis.applyUpdate = () => import.meta.webpackHot.check(true);
globalThis.started = init();`;

const compiling = (bundler, from) => `import bundler from '${from}';
  import attributes from 'attribute-handlers/${bundler}';
  import { createRequire } from 'node:module';
  const config = {
    mode: 'development', target: 'node', entry: './main.js', devtool: false,
    output: { filename: 'main.cjs', hotUpdateChunkFilename: '[id].[fullhash].cjs' },
    plugins: [attributes({ hot: true }), new bundler.HotModuleReplacementPlugin()],
  };
  let hash;
  bundler(config).watch({}, async (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
    const previous = hash;
    hash = stats.hash;
    if (!previous) {
      createRequire(import.meta.url)('./dist/main.cjs');
      await edit();
    } else if (hash !== previous) await applyUpdate();
  });`;

const SERVING = `import attributes from 'attribute-handlers/vite';
  import { createServer } from 'vite';
  const options = { configFile: false, logLevel: 'silent', cacheDir: '.vite', plugins: [attributes()] };
  const server = await createServer({ ...options, server: { middlewareMode: true, ws: false } });
  await server.environments.ssr.runner.import('/main.js');
  await edit();`;

const BUNDLED = [
  ['plain.js', 'required.cjs'],
  ['close plain', 'close required'],
];

/** By name: its script, what the program imports at first, and what must follow once it no longer does. */
const HOSTS = {
  webpack: [compiling('webpack', 'webpack'), ...BUNDLED],
  Rspack: [compiling('rspack', '@rspack/core'), ...BUNDLED],
  Vite: [SERVING, ['plain.js', 'pruning.js'], ['close plain', 'close pruning', 'its own listener']],
};

/** It is killed once it has said enough, so no `end` comes from its exit. */
const preambleFor = (count) => `import { writeFileSync } from 'node:fs';
  const said = [];
  globalThis.say = (text) => said.push(text) === ${count} && console.log('SAID ' + said.sort() + '.');
  async function edit() {
    await started;
    writeFileSync('main.js', ${JSON.stringify(mainWith([]))});
  }`;

export async function checkHotRemoval(project, report) {
  for (const [host, [script, imports, expected]] of Object.entries(HOSTS)) {
    const cwd = join(project, `removal ${host}`);
    const driver = `${preambleFor(expected.length)}\n${script}`;
    writeFiles(cwd, { ...FILES, 'main.js': mainWith(imports), 'driver.js': driver });
    const steps = [['SAID', 'SIGKILL']];
    const { output } = await execute(process.execPath, ['driver.js'], { cwd, steps });
    report(`hot reload removes a module: ${host}`, output.includes(`SAID ${expected}.`), output);
  }
}
