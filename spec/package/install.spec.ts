import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mustExecute, ROOT, scratchFolder } from '../support/processes.js';
import { installedProject, runInProject } from '../support/projects.js';
import { installedWithTsx } from './installations.js';

/** A repository of the working tree, so that uncommitted changes are tested too. */
async function gitUrl() {
  const folder = scratchFolder('attribute-handlers-');
  const { lines } = await mustExecute('git', [
    'ls-files',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
  for (const file of lines.filter((name) => existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(folder, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Copy']]) {
    await mustExecute('git', args, { cwd: folder });
  }
  return `git+${pathToFileURL(folder)}`;
}

const INSTALLATIONS = {
  'a tarball': installedWithTsx,
  'a git URL': async () => installedProject(await gitUrl(), 'tsx'),
};

for (const [title, install] of Object.entries(INSTALLATIONS)) {
  test(`installed from ${title}, the package runs the example`, async () => {
    const folder = await install();
    cpSync(join(ROOT, 'docs/examples/service.ts'), join(folder, 'service.ts'));
    const { status, output } = await runInProject(folder, 'service.ts');
    assert.is(status, 0, output);
    assert.match(
      output,
      /check +service\.ts:\d+ +GET \/users[\s\S]*200 \["ada","grace"\][\s\S]*closed/,
    );
  });
}

test('the core imports nothing', () => {
  const core = readFileSync(join(ROOT, 'dist/index.js'), 'utf8');
  assert.not.match(core, /^\s*import\b|\bimport\(|\brequire\(/m);
});

test('a browser bundle of ATTR, Package and run leaves out the rest, and does not grow', () => {
  const stdin = {
    contents: "export { ATTR, Package, run } from './dist/browser.js';",
    resolveDir: ROOT,
  };
  const [bundle] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  assert.not.match(bundle.text, /LIST_SYNTAX|BAD_TRAPS|NEEDS_REAL_SELF|asyncDispose/);
  assert.ok(gzipSync(bundle.contents, { level: 9 }).length < 27_500);
});

test.run();
