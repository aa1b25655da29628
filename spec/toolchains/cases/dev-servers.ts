import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mustExecute, writeFiles } from '../../support/processes.js';
import { CONFIGS } from '../plug-in-hosts.js';
import { NEWEST_NODE, tool } from '../toolchains.js';
import { served } from './served.js';
import { HERE, node, SHOP } from './shared.js';
import { configureVite, viteOnLoopback } from './vite.js';

const opening = (name, more = '') => `import { OnInit } from 'attribute-handlers/handlers';
OnInit()(() => {
  console.log('app open ${name}');
  return () => console.log('app close ${name}');
});${more}`;

const importing = (...names) => `import { init } from 'attribute-handlers';
${names.map((name) => `import './${name}.ts';`).join('\n')}
init().then(() => console.log('app ready'));`;

function likeWebpack(host, args) {
  return (cwd) => {
    writeFiles(cwd, {
      'manual.js': CONFIGS[`${host}.config.js`],
      [`${host}.config.js`]: `import manual from './manual.js';
const devServer = { host: '127.0.0.1', port: 0, static: { directory: 'public', watch: false } };
export default { ...manual, mode: 'development', devtool: false, devServer };`,
      'public/index.html': '<script src="/main.js"></script>',
      'main.ts': "import './app.ts';\nimport.meta.webpackHot.accept('./app.ts');",
      'app.ts': importing('db', 'cache'),
      'db.ts': opening('db0'),
      'cache.ts': opening('cache'),
    });
    return served(cwd, args, async (step) => {
      await step({}, 'open db0', 'open cache', 'ready');
      await step({ 'db.ts': opening('db1') }, 'close db0', 'open db1', 'ready');
      await step({ 'app.ts': importing('db') }, 'close cache', 'ready');
    });
  };
}

/** webpack's command is a package of its own. */
const SERVE_WEBPACK = `import webpack from 'webpack';
import Server from 'webpack-dev-server';
import config from './webpack.config.js';
await new Server(config.devServer, webpack(config)).start();`;

export const DEV_SERVERS = {
  'rspack serve: a module that runs again or is removed ends its declarations': likeWebpack(
    'rspack',
    [tool('@rspack/cli/bin/rspack.js'), 'serve'],
  ),

  "webpack's dev server: a module that runs again or is removed ends its declarations": likeWebpack(
    'webpack',
    ['--input-type=module', '-e', SERVE_WEBPACK],
  ),

  "Vite's dev server: a removed module with a prune of its own ends its declarations"(cwd) {
    const accepting = (...names) => `${importing(...names)}\nimport.meta.hot.accept();`;
    configureVite(cwd);
    writeFiles(cwd, {
      'index.html': '<script type="module" src="/main.ts"></script>',
      'main.ts': accepting('cache'),
      'cache.ts': opening('cache', "\nimport.meta.hot.prune(() => console.log('app pruned'));"),
    });
    return served(cwd, viteOnLoopback('dev'), async (step) => {
      await step({}, 'open cache', 'ready');
      await step({ 'main.ts': accepting() }, 'close cache', 'pruned', 'ready');
    });
  },

  async 'webpack: a build that imports the dev server ships no paths and no hot reload'(cwd) {
    writeFiles(cwd, {
      'webpack.config.js': CONFIGS['webpack.config.js'],
      'here.ts': HERE,
      'shop.ts': SHOP,
      'main.ts': `import './shop.ts?query';
import text from './shop.ts?raw';
console.log(text.length);`,
      'build.js': `import 'webpack-dev-server';
import webpack from 'webpack';
import config from './webpack.config.js';
config.module.rules[0].resourceQuery = { not: /raw/ };
config.module.rules.push({ resourceQuery: /raw/, type: 'asset/source' });
webpack({ ...config, externals: ['attribute-handlers'], externalsType: 'module', output: { module: true, filename: 'main.js' }, experiments: { outputModule: true } }, (error, stats) => {
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
});`,
    });
    await mustExecute(NEWEST_NODE, ['build.js'], { cwd });
    const bundle = readFileSync(join(cwd, 'dist/main.js'), 'utf8');
    assert.ok(!bundle.includes(cwd) && !bundle.includes('startModule'));
    const { lines } = await node(cwd, 'dist/main.js');
    assert.deepEqual(lines.sort(), [`${SHOP.length}`, 'Shop.open shop.ts:5']);
  },
};
