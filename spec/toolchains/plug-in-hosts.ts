// How each host builds and runs `main.ts` with the plug-in, set up as docs/plug-in.md says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksOf } from '../docs/samples.js';
import { execute, mustExecute, writeFiles } from '../support/processes.js';
import { runInChromium } from './chromium.js';
import { jestIn, NEWEST_NODE, tool, vitestIn } from './toolchains.js';

export const CONFIGS = Object.fromEntries(
  blocksOf('docs/plug-in.md').map(({ name, code }) => [name, code]),
);

CONFIGS['rspack.config.js'] = CONFIGS['webpack.config.js'].replace('/webpack', '/rspack');

export function configure(cwd, name) {
  writeFiles(cwd, { [name]: CONFIGS[name] });
}

const node = (cwd, ...args) => execute(process.execPath, args, { cwd });
const runOutput = (cwd) => node(cwd, '--enable-source-maps', 'dist/main.js');

function building(config, command, ...args) {
  return async (cwd) => {
    configure(cwd, config);
    await mustExecute(command, args, { cwd });
    return runOutput(cwd);
  };
}

/** webpack's and Rspack's commands are packages of their own. */
function compiling(config, bundler) {
  const script = `import ${bundler} from '${bundler === 'rspack' ? '@rspack/core' : bundler}';
    import config from './${config}';
    ${bundler}(config, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
    });`;
  return building(config, process.execPath, '--input-type=module', '-e', script);
}

const viteCommand = [process.execPath, tool('vite/bin/vite.js')];

function viteServer(cwd) {
  configure(cwd, 'vite.config.js');
  const script = `import { createServer } from 'vite';
    const server = await createServer({ server: { middlewareMode: true, ws: false } });
    await server.environments.ssr.runner.import('/main.ts');
    await new Promise((resolve) => setTimeout(resolve, 100));
    await server.close();`;
  return node(cwd, '--input-type=module', '-e', script);
}

const AS_TEST = (load) => `test('runs', async () => {
  const logged = new Promise((resolve) => { console.log = resolve; });
  await ${load}('./main.ts');
  process.stdout.write('\\n' + await logged + '\\n');
}, 60_000);`;

function vitest(cwd) {
  writeFiles(cwd, { 'main.test.js': AS_TEST('import') });
  return vitestIn(cwd, CONFIGS['vite.config.js']);
}

function jest(cwd) {
  writeFiles(cwd, { 'main.test.js': AS_TEST('require') });
  configure(cwd, 'jest.config.js');
  return jestIn(cwd, { moduleNameMapper: { '^(\\./(attributes|view))\\.js$': '$1' } });
}

function bun(cwd) {
  for (const name of ['bunfig.toml', 'plug-in.ts']) configure(cwd, name);
  return execute(tool('.bin/bun'), ['main.ts'], { cwd });
}

async function bunBuild(cwd) {
  const script = `import attributes from 'attribute-handlers/bun';
    await Bun.build({ entrypoints: ['main.ts'], outdir: 'dist', target: 'node', plugins: [attributes()] });`;
  await mustExecute(tool('.bin/bun'), ['-e', script], { cwd });
  return runOutput(cwd);
}

async function chromium(cwd) {
  configure(cwd, 'vite.config.js');
  writeFiles(cwd, { 'index.html': '<script type="module" src="/main.ts"></script>' });
  await mustExecute(viteCommand[0], [viteCommand[1], 'build'], { cwd });
  const [, asset] = /src="(.*?)"/.exec(readFileSync(join(cwd, 'dist/index.html'), 'utf8'));
  return runInChromium(readFileSync(join(cwd, 'dist', asset), 'utf8'));
}

/** Node's own loader resolves no `.js` to `.ts`, so there the imports name the real files. */
function newestNode(cwd) {
  for (const name of ['main.ts', 'view.tsx']) {
    const source = readFileSync(join(cwd, name), 'utf8');
    writeFiles(cwd, {
      [name]: source.replaceAll('attributes.js', 'attributes.ts').replace('view.js', 'view.tsx'),
    });
  }
  return execute(NEWEST_NODE, [...LOADER, 'main.ts'], { cwd });
}

const LOADER = ['--import', 'attribute-handlers/register'];
const TSX = ['--import', 'tsx'];
const loading =
  (command, ...flags) =>
  (cwd) =>
    execute(command, [...flags, 'main.ts'], { cwd });

/** By name: how it runs, whether `file` is relative, and whether its stack traces are mapped. */
export const HOSTS = {
  'Vite build': [
    building('vite.config.js', ...viteCommand, 'build', '--ssr', 'main.ts', '--sourcemap'),
    true,
    true,
  ],
  'Vite dev server': [viteServer, false, true],
  Vitest: [vitest, false, true],
  esbuild: [building('build.js', process.execPath, 'build.js'), true, true],
  Rollup: [
    building('rollup.config.js', process.execPath, tool('rollup/dist/bin/rollup'), '-c'),
    true,
    true,
  ],
  tsdown: [building('tsdown.config.js', NEWEST_NODE, tool('tsdown/dist/run.mjs')), true, true],
  webpack: [compiling('webpack.config.js', 'webpack'), true, true],
  Rspack: [compiling('rspack.config.js', 'rspack'), true, true],
  Bun: [bun, false, true],
  'Bun.build': [bunBuild, true, false],
  Jest: [jest, false, true],
  'the loader before tsx': [loading(process.execPath, ...LOADER, ...TSX), false, true],
  'the loader after tsx': [loading(process.execPath, ...TSX, ...LOADER), false, true],
  'the loader before tsx, newest Node': [loading(NEWEST_NODE, ...LOADER, ...TSX), false, true],
  'the loader after tsx, newest Node': [loading(NEWEST_NODE, ...TSX, ...LOADER), false, true],
  'the loader alone, newest Node': [newestNode, false, true],
  'Chromium, minified': [chromium, true, false],
};
