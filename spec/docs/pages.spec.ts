import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute, mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject, runInProject } from '../support/projects.js';
import { blocksOf, PAGES, read, SOURCES, TSCONFIG } from './samples.js';

const typed = {};

for (const page of PAGES) {
  const folder = linkedProject({ 'tsconfig.json': TSCONFIG });
  // The toolchain suite runs that page's samples, as it has the test runners.
  const blocks = page.endsWith('testing.md') ? [] : blocksOf(page);
  for (const { language, name, code, expected, title } of blocks) {
    if (language === 'ts') typed[`${title.replace(/\W/g, '-')}.ts`] = code;
    const isCommand = language === 'sh' && code.startsWith('npx attribute-handlers');
    if (language !== 'ts' && !isCommand) continue;

    test(`${title} prints what the page says`, async () => {
      const file = name || 'main.ts';
      if (!isCommand) writeFiles(folder, { [file]: code });
      // A sample with a file name is input for a command further down.
      if (name && expected === undefined) return assert.ok(read(page).includes(` ${name}\n`));
      const args = [join(ROOT, 'dist/cli.js'), ...code.trim().split(' ').slice(2)];
      const { output } = await (isCommand
        ? execute(process.execPath, args, { cwd: folder })
        : runInProject(folder, file));
      assert.fixture(output.replaceAll(`${folder}/`, ''), expected ?? '');
    });
  }

  test(`the links of ${page} lead somewhere`, () => {
    const links = [...read(page).matchAll(/\]\((?!http)([^)#]+)/g)].map((match) => match[1]);
    assert.equal(
      links.filter((link) => !existsSync(join(ROOT, dirname(page), link))),
      [],
    );
  });
}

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
  const messages = SOURCES.filter((file) => file.endsWith('messages.ts'))
    .map(read)
    .join('');
  const thrown = [...messages.matchAll(/(?:fault|AttributeError)\(\s*'([A-Z_]+)'/g)].map(
    (match) => match[1],
  );
  const listed = [...read('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map((match) => match[1]);
  const reports = ['CHECK_FAILED', 'INIT_FAILED', 'END_FAILED'];
  assert.equal(listed.sort(), [...new Set([...thrown, ...reports])].sort());
});

test.run();
