// A project with a library for each release, named `first`, `second`, `ours` and `later`.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject, runCompiled } from '../support/projects.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const { version } = JSON.parse(read('package.json'));

export const VERSIONS = { first: '0.1.0', second: '0.2.0', ours: version, later: '99.0.0' };

const library = (name) => `import { ATTR } from 'attribute-handlers';
export * from 'attribute-handlers';
export const Trace = ATTR({ name: 'Trace', phases: ['check', 'init', 'end'] }, async (event) => {
  console.log('${name}', event.phase, event.package.name + '.' + event.symbol);
  if (event.data[0] === event.phase) throw new Error('${name} broke');
});
export const Double = ATTR({ name: 'Double', phases: ['declare'] }, ({ referent, replace }) => {
  replace(() => 2 * referent());
});`;

/** Loading the ready-made attributes can double the cost of a run, as those of 0.2.0 import zod. */
const WITH_HOOKS = `export * from './index.js';
export { OnEnd, OnInit } from 'attribute-handlers/handlers';`;

export const folder = linkedProject();
export const installedFor = (name) =>
  join(folder, 'node_modules', name, 'node_modules/attribute-handlers');

for (const name of Object.keys(VERSIONS)) {
  writeFiles(join(folder, 'node_modules', name), {
    'package.json': { type: 'module', main: 'index.js' },
    'index.js': library(name),
    'with-hooks.js': WITH_HOOKS,
  });
}
for (const name of ['first', 'second']) {
  mkdirSync(installedFor(name), { recursive: true });
  const tarball = join(ROOT, `spec/package/release-${VERSIONS[name]}.tar.gz`);
  await mustExecute('tar', ['-xzf', tarball, '-C', installedFor(name)]);
}
const asLater = (file) =>
  read(file)
    .replace(/(attribute-handlers\.(?:use|attribute|package))\.\d+"/g, '$1.99"')
    .replace(/GENERATION = \d+/, 'GENERATION = 99')
    .replace(`"${version}"`, `"${VERSIONS.later}"`);
writeFiles(installedFor('later'), {
  'package.json': read('package.json'),
  'dist/handlers.js': read('dist/handlers.js'),
  'dist/index.js': asLater('dist/index.js'),
  'dist/browser.js': asLater('dist/browser.js'),
});

/** Runs a program that first imports these libraries, in this order, with hooks if it uses them. */
export function runWith(names, program, { legacy = false, flags = [], steps = [] } = {}) {
  const entryOf = (name) => (program.includes(`${name}.On`) ? `${name}/with-hooks.js` : name);
  const imports = names.map((name) => `import * as ${name} from '${entryOf(name)}';`).join(' ');
  const compilerOptions = {
    target: 'es2022',
    experimentalDecorators: legacy,
    verbatimModuleSyntax: true,
  };
  writeFiles(folder, { 'main.ts': `${imports}\n${program}`, 'tsconfig.json': { compilerOptions } });
  // A loader has to be given the TypeScript itself.
  if (flags.includes('--import')) {
    const args = ['--import', 'tsx', ...flags, 'main.ts'];
    return execute(process.execPath, args, { cwd: folder, steps });
  }
  return runCompiled(folder, 'main.ts', { nodeFlags: flags, sourceMaps: false, steps });
}

export function oldestFirst(names) {
  return Object.keys(VERSIONS).filter((name) => names.includes(name));
}

/** A class with a traced method for each release, and what its start and its stop print. */
export function tracedClass(names, packageOf = 'ours') {
  const members = names.map((name) => `@${name}.Trace() ${name}() {}`).join(' ');
  const linesOf = (phase) => oldestFirst(names).map((name) => `${name} ${phase} Shop.${name}`);
  return {
    source: `@${packageOf}.Package('Shop') class Users { ${members} }`,
    checks: linesOf('check'),
    start: [...linesOf('check'), ...linesOf('init')],
    stop: linesOf('end').reverse(),
  };
}
