// The plug-in for esbuild in a build that has other plug-ins.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import attributes from '../../dist/esbuild.js';
import { mustExecute } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

/** The class has no `@Package()`, so its hook runs only if the file has been rewritten. */
function hookedClass(name) {
  return `import { OnInit } from 'attribute-handlers/handlers';
    class ${name} { @OnInit() open() { console.log('${name} opened'); } }
    new ${name}();`;
}

async function bundleAndRun(plugins, expectedWarnings = []) {
  const cwd = linkedProject({
    'db.ts': hookedClass('Db'),
    'cache.ts': hookedClass('Cache'),
    'main.ts': `import { init } from 'attribute-handlers';
      import './db.ts';
      import './cache.ts';
      await init();`,
  });
  const { warnings } = await build({
    absWorkingDir: cwd,
    entryPoints: ['main.ts'],
    outfile: 'out.js',
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'es2022',
    logLevel: 'silent',
    plugins,
  });
  assert.equal(
    warnings.map(({ pluginName, text }) => `${pluginName}: ${text}`),
    expectedWarnings,
  );
  return (await mustExecute(process.execPath, ['out.js'], { cwd })).lines;
}

test('it can be used twice for different files, and a later plug-in applies to both', async () => {
  const reword = {
    name: 'reword',
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replace('opened', 'ready'),
        loader: 'ts',
      }));
    },
  };
  const twice = [attributes({ include: '**/db.ts' }), attributes({ include: '**/cache.ts' })];
  assert.equal(await bundleAndRun(twice), ['Db opened', 'Cache opened']);
  assert.equal(await bundleAndRun([...twice, reword]), ['Db ready', 'Cache ready']);
});

/** A plug-in that moves `db.ts` to a namespace of its own, and loads it there. */
function withNamespace(contentsOf) {
  return {
    name: 'resolver',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /db\.ts$/ }, ({ path, resolveDir }) => ({
        path: join(resolveDir, path),
        namespace: 'own',
      }));
      onLoad({ filter: /./, namespace: 'own' }, ({ path }) => ({
        contents: contentsOf(path),
        loader: 'ts',
        resolveDir: dirname(path),
      }));
    },
  };
}

test('a file in the namespace of a later plug-in is rewritten', async () => {
  const lines = await bundleAndRun([attributes(), withNamespace(readFileSync)]);
  assert.equal(lines, ['Db opened', 'Cache opened']);
});

test('code that is generated for a file in such a namespace is left alone', async () => {
  const generated = withNamespace(() => "(() => console.log)()('generated');");
  assert.equal(await bundleAndRun([attributes(), generated]), ['generated', 'Cache opened']);
});

function returning(name, result) {
  return { name, setup: ({ onLoad }) => onLoad({ filter: /db\.ts$/ }, () => result) };
}

test('a later plug-in that returns only warnings keeps them, and the file is rewritten', async () => {
  const plugins = [attributes(), returning('lint', { warnings: [{ text: 'untidy' }] })];
  assert.equal(await bundleAndRun(plugins, ['lint: untidy']), ['Db opened', 'Cache opened']);
});

test('a later plug-in that returns only errors fails the build', async () => {
  const plugins = [attributes(), returning('lint', { errors: [{ text: 'wrong' }] })];
  const { errors } = await bundleAndRun(plugins).catch((thrown) => thrown);
  assert.equal([errors[0].pluginName, errors[0].text], ['lint', 'wrong']);
});

test('as in esbuild, a result without contents skips the plug-ins after it', async () => {
  const later = [returning('watch', { watchFiles: [] }), returning('stub', { contents: '' })];
  assert.equal(await bundleAndRun([attributes(), ...later]), ['Db opened', 'Cache opened']);
});

test.run();
