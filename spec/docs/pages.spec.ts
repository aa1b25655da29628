import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject, runCompiled, runInProject } from '../support/projects.js';
import { blocksOf, filesOf, PAGES, read, SOURCES, TSCONFIG } from './samples.js';

// Their files need a test runner, a server, a database or a signal, so other specs run them.
const RUN_ELSEWHERE = [
  'docs/testing.md',
  'docs/recipes/hono.md',
  'docs/recipes/queue-worker.md',
  'docs/recipes/serverless.md',
  'docs/recipes/transactions.md',
];

const typed = {};

for (const page of PAGES.filter((each) => !RUN_ELSEWHERE.includes(each))) {
  const folder = linkedProject({ 'tsconfig.json': TSCONFIG, ...filesOf(page) });
  // The README's samples prove its command. The others are compiled as tsx would, which is quicker.
  const runSample = page === 'README.md' ? runInProject : runCompiled;
  for (const { language, name, code, expected, title } of blocksOf(page)) {
    if (language === 'ts') typed[`${title.replace(/\W/g, '-')}.ts`] = code;
    const isCommand = language === 'sh' && code.startsWith('npx attribute-handlers');
    // A sample with a file name is input for a command further down.
    const isProgram = language === 'ts' && !name;
    if (!isProgram && !isCommand) continue;

    test(`${title} prints what the page says`, async () => {
      if (isProgram) writeFiles(folder, { 'main.ts': code });
      const args = [join(ROOT, 'dist/cli.js'), ...code.trim().split(' ').slice(2)];
      const { output } = await (isCommand
        ? execute(process.execPath, args, { cwd: folder })
        : runSample(folder, 'main.ts'));
      assert.fixture(output.replaceAll(`${folder}/`, ''), expected ?? '');
    });
  }
}

test("without its await, the README's example runs and fails as it should in CommonJS", async () => {
  const [{ code, expected }] = blocksOf('README.md');
  const main = code.replace('await run', 'run');
  const folder = linkedProject({
    'package.json': { private: true },
    'tsconfig.json': TSCONFIG,
    'main.ts': main,
    'failing.ts': main.replace('users.list(1)', "Promise.reject(new Error('no work'))"),
  });
  assert.fixture((await runInProject(folder, 'main.ts')).output, expected);

  const { output, status } = await runInProject(folder, 'failing.ts');
  assert.match(output, /disconnected[\s\S]*Error: no work/);
  assert.is(status, 1);
});

function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  return [...read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

function leadsSomewhere({ file, anchor }) {
  return existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));
}

for (const page of PAGES) {
  test(`the links of ${page} lead somewhere`, () => {
    assert.equal(
      linksOf(page).filter((link) => !leadsSomewhere(link)),
      [],
    );
  });
}

test('the README leads to every page', () => {
  const reached = ['README.md', ...linksOf('README.md').map(({ file }) => file)];
  assert.equal(
    PAGES.filter((page) => !reached.includes(page)),
    [],
  );
});

test("the samples type-check against the built package, with the README's settings", async () => {
  const folder = linkedProject({ 'tsconfig.json': TSCONFIG, ...typed });
  const { output } = await mustExecute(join(ROOT, 'node_modules/.bin/tsc'), [
    '-p',
    folder,
    '--noEmit',
  ]);
  assert.is(output, '');
});

test('the errors page lists exactly the codes that the source throws', () => {
  const messages = SOURCES.filter((file) => /(messages|error-reports)\.ts$/.test(file))
    .map(read)
    .join('');
  const thrown = [...messages.matchAll(/(?:errorAt|AttributeError)\(\s*'([A-Z_]+)'/g)].map(
    (match) => match[1],
  );
  const listed = [...read('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map((match) => match[1]);
  const reports = ['CHECK_FAILED', 'INIT_FAILED', 'END_FAILED'];
  assert.equal(listed.sort(), [...new Set([...thrown, ...reports])].sort());
});

test.run();
