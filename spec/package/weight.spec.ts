import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as handlers from 'attribute-handlers/handlers';
import * as session from 'attribute-handlers/session';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { BUDGETS, bundle, runWith } from '../support/bundles.js';
import { mustExecute, ROOT, writeFiles } from '../support/processes.js';
import { linkedProject } from '../support/projects.js';

const folder = linkedProject();

for (const [name, budget] of Object.entries(BUDGETS)) {
  test(`a browser bundle of run and ${name} is within its budget`, () => {
    const { gzipped } = bundle(folder, runWith(name));
    assert.ok(gzipped <= budget, `${gzipped} bytes`);
  });
}

for (const [entry, exported] of Object.entries({ handlers, session })) {
  const attributes = Object.keys(exported).filter((name) => /^[A-Z]/.test(name));

  test(`a bundle of one attribute of /${entry} has no other`, () => {
    for (const name of attributes) {
      const { text } = bundle(folder, `export { ${name} } from 'attribute-handlers/${entry}';`);
      assert.equal(
        attributes.filter((each) => text.includes(`"${each}"`)),
        [name],
      );
    }
  });

  test(`/${entry} loads nothing but the core`, () => {
    for (const file of [`${entry}.js`, `${entry}.cjs`]) {
      const code = readFileSync(join(ROOT, 'dist', file), 'utf8');
      const loaded = [...code.matchAll(/(?:from |require\()"(.*?)"/g)].map((match) => match[1]);
      assert.equal([...new Set(loaded)], ['attribute-handlers']);
    }
  });
}

test('a tag brings neither proxies nor the insides of the guards', () => {
  const { text } = bundle(folder, "export { Name } from 'attribute-handlers/handlers';");
  assert.not.match(text, /BAD_TRAPS|holdingsOf|usedAt/);
});

test('around adds at most 1.5 kB to a page that has ATTR, and no proxy code', () => {
  const without = bundle(folder, "export { ATTR } from 'attribute-handlers';");
  const { text, gzipped } = bundle(folder, "export { ATTR, around } from 'attribute-handlers';");
  assert.ok(gzipped - without.gzipped <= 1500, `${gzipped - without.gzipped} bytes`);
  assert.not.match(text, /BAD_TRAPS|NEEDS_REAL_SELF|realCall/);
});

test('what is left in a bundle works, in a text list too', async () => {
  const { text } = bundle(
    folder,
    `import { attach, attrs, MAIN, run } from 'attribute-handlers';
    import { Memoize, OnInit } from 'attribute-handlers/handlers';
    MAIN.use(Memoize);
    let calls = 0;
    const next = attach(() => ++calls, attrs('Memoize'));
    OnInit()(() => console.log(next(), next()));
    await run(() => {});`,
  );
  writeFiles(folder, { 'page.js': text });
  const { output } = await mustExecute(process.execPath, [join(folder, 'page.js')]);
  assert.is(output.trim(), '1 1');
});

test.run();
