import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mustExecute, ROOT } from '../support/processes.js';
import { linkedProject, runCompiled } from '../support/projects.js';
import { examplesOf, read, SOURCES, TSCONFIG } from './samples.js';

// Whatever is exported is promised for good, so it changes only together with the reference.
const ENTRIES = {
  'attribute-handlers': 'lib/index.ts',
  'attribute-handlers/handlers': 'handlers/index.ts',
  'attribute-handlers/session': 'handlers/session/index.ts',
};

function exportsOf(file) {
  const lists = [...read(file).matchAll(/\{([^}]*)\}/g)];
  return lists.flatMap(([, list]) => list.replace(/\btype /g, '').match(/\w+/g)).sort();
}

function documentedFor(entry) {
  const section = read('docs/api.md')
    .split('\n## ')
    .find((text) => text.startsWith(`\`${entry}\`\n`));
  const firstCells = [...section.matchAll(/^\| ([^|]+)\|/gm)].map((match) => match[1]).join('');
  return [...firstCells.matchAll(/`(\w+)[^`]*`/g)].map((match) => match[1]).sort();
}

const examples = SOURCES.flatMap(examplesOf);
// Two entry points may export the same type, and a file can import its name only once.
const imported = new Set();
const imports = Object.entries(ENTRIES).map(([entry, file]) => {
  const names = exportsOf(file).filter((name) => !imported.has(name));
  for (const name of names) imported.add(name);
  return `import { ${names} } from '${entry}';`;
});
// `start` and `Start` must not be two files that differ only in case.
const fileOf = (name) => `${name.replace(/^[A-Z]/, '_$&')}-example.ts`;
const files = examples.map(({ name, code }) => [
  fileOf(name),
  [...imports, "import { z } from 'zod';", code].join('\n'),
]);
const folder = linkedProject({ 'tsconfig.json': TSCONFIG, ...Object.fromEntries(files) });

for (const [entry, file] of Object.entries(ENTRIES)) {
  test(`the reference lists exactly the exports of ${entry}`, () => {
    assert.equal(documentedFor(entry), exportsOf(file));
  });

  test(`each value that ${entry} exports has a JSDoc example`, async () => {
    const lacking = Object.keys(await import(entry)).filter(
      (name) => !examples.some((each) => each.name === name),
    );
    assert.equal(lacking, []);
  });
}

test('the ready-made attributes and sessions import only the public API', () => {
  const sources = SOURCES.filter((file) => file.startsWith('handlers'));
  assert.ok(sources.length);
  assert.equal(
    sources.filter((file) => /from '[^']*\/lib\/(?!core\/utils\/)/.test(read(file))),
    [],
  );
});

test('the helpers that they share with the core import nothing', () => {
  const helpers = SOURCES.filter((file) => /^lib.core.utils./.test(file));
  assert.ok(helpers.length);
  assert.equal(
    helpers.filter((file) => /^import (?!type)/m.test(read(file))),
    [],
  );
});

for (const { name, expected } of examples) {
  test(`the example of ${name} prints what its comments say`, async () => {
    assert.ok(expected);
    assert.fixture((await runCompiled(folder, fileOf(name))).output, expected);
  });
}

test('the examples type-check', async () => {
  const { output } = await mustExecute(`${ROOT}node_modules/.bin/tsc`, ['-p', folder, '--noEmit']);
  assert.is(output, '');
});

test.run();
