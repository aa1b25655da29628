// However a use is written, and wherever its names come from, it gets its place.
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { mayHaveUses } from '../../lib/plugin/quick-test.js';
import { transform } from '../../lib/plugin/transform.js';
import { warningsOf } from '../support/expect.js';
import { linkedProject } from '../support/projects.js';
import { onEsbuild } from './hosts.js';

const SHARED = {
  'barrel.ts': `import { ATTR } from 'attribute-handlers';
export * from 'attribute-handlers';
export { attach as put, mark as label } from 'attribute-handlers';
export const Tag = ATTR({ name: 'Tag', types: ['ANY', 'PARAM'] }, (e) => console.log(e.file + ':' + e.line, e.package.name + '.' + e.symbol));
export const tag = Tag;`,
  'node_modules/library/package.json': { peerDependencies: { 'attribute-handlers': '*' } },
  'node_modules/library/index.js': "export { Tag } from '../../barrel.ts';",
};

const from = (names) => `import { ${names} } from './barrel.js';\n`;
const VALUE = 'main.LEXICAL';

/** Each has its one use on its second line. With it goes what that use is on. */
const SAMPLES = [
  [`${from('attach, Tag')}attach([], Tag());`, VALUE],
  [`${from('attach as give, tag')}give([], tag());`, VALUE],
  [`${from('attach, tag')}const give = attach; give([], true ? tag() : tag());`, VALUE],
  [`${from('put, Tag')}put([], /* why */ Tag<never>());`, VALUE],
  [`${from('attachMembers, Tag')}attachMembers(class Db { a() {} }, { a: Tag() });`],
  [`${from('mark, tag')}mark(job, tag()); function job() {}`, 'main.job'],
  [`${from('mark as note, tag')}note(job, tag()); function job() {}`, 'main.job'],
  [`${from('label, Tag')}label(job, Tag()); function job() {}`, 'main.job'],
  [`${from('Tag as note')}note() /* to */ ([]);`, VALUE],
  [`${from('Tag')}Tag()\r\n([]);`, VALUE],
  ["import * as all from './barrel.js';\nall.put([], all.Tag());", VALUE],
  ["import { Tag } from 'library';\nconst use = Tag(); use([]);", VALUE],
  ["const all = await import('./barrel.js');\nall.Tag()([]);", VALUE],
  [`${from('Tag')}const held = { inner: { Tag } }; held.inner.Tag()([]);`, VALUE],
  ["import all = require('./barrel.js');\nall.Tag()([]);", VALUE],
  ["const { Tag } = await import('./barrel.js');\nclass Db { @Tag() a() {} }", 'Db.a'],
  ['const Tag = (await import(`./barrel.js`)).Tag;\nclass Db { @Tag() a() {} }', 'Db.a'],
  ["const [{ Tag }] = await Promise.all([import('./barrel.js')]);\nTag()([]);", VALUE],
  ["await import('./barrel.js').then(({ Tag }) => {\nclass Db { @Tag() a() {} } });", 'Db.a'],
  [
    "{ const { mark: note, Tag } = require('./barrel.js');\nnote(job, Tag()); function job() {} }",
    'main.job',
  ],
  ["const Tag = require('./barrel.js').Tag;\nclass Db { @Tag() a() {} }", 'Db.a'],
  [`${from('Tag')}function make(Given) { class Db { @Given() a() {} } } make(Tag);`, 'Db.a'],
  [`${from('Tag')}/** One. */ @Tag() class Db {}`, 'Db.Db'],
  ["import { Tag } from './barrel.js'; class Db { /**\r\n */@Tag() a() {} }", 'Db.a'],
  ["import { Tag } from './barrel.js'; class Db {\r@ Tag() a() {} }", 'Db.a'],
  [`${from('Tag as Étiquette')}export@Étiquette() class Db {}`, 'Db.Db'],
  ["import { Tag } from './barrel.js'; class Db { a( // the key\r\n@Tag() id) {} }", 'Db.a'],
  ["import { Tag } from './barrel.js'; class Db {\n  *a(@Tag() id) {} }", 'Db.a'],
];

test('each sample has its place and its name, in a minified bundle', async () => {
  const files = Object.fromEntries(SAMPLES.map(([source], index) => [`${index}.ts`, source]));
  const loads = Object.keys(files).map((name) => `await import('./${name}');`);
  const main = `${from('check')}${loads.join('\nawait check();\n')}\nawait check();`;
  const lines = await onEsbuild('legacy', { ...SHARED, ...files, 'main.ts': main });
  // A class without a decorator has only the name that the minifier leaves it.
  const seen = lines.map((line, index) => (SAMPLES[index][1] ? line : line.split(' ')[0]));
  assert.equal(
    seen,
    SAMPLES.map(([, subject = ''], index) => `${index}.ts:2 ${subject}`.trim()),
  );
});

const file = join(linkedProject(SHARED), 'one.ts');

test('the quick test skips no file that would be rewritten', () => {
  const gaps = fc.array(
    fc.constantFrom('', '', ' ', '\r\n', '/* * */', '/** a */', '// a\r\n', '// a\n'),
    {
      minLength: 12,
      maxLength: 12,
    },
  );
  // A `~` is where any gap may go.
  const head = fc.constantFrom(
    "import~{ Tag, tag, put, params, ns }~from~'./barrel.js';",
    "import~{ Tag, tag, put }~from~'library';",
    'const { Tag, tag } = require~(~"library");',
    'const { Tag, ns } = await import~(~`library`);',
  );
  const statement = fc.constantFrom(
    ...['Tag~(~)~([]);', '(Tag~())~([]);', 'Tag()~?.~([]);', 'Tag()~<[]>([]);', 'Tag~();'],
    ...[
      'put([],~Tag~());',
      'put([],~ns~.~Tag~<1>());',
      'put([],~Tag~?.());',
      'put([], tag());',
      'put([], Tag<Set<1>>~());',
    ],
    ...['params~([tag()]);', 'class A {~@~tag a() {} }', 'class A {\n*a(~@tag b) {} }'],
  );
  const counts = { rewritten: 0, skipped: 0 };
  const property = fc.property(head, statement, gaps, (first, second, fillers) => {
    const source = `${first}\n${second}`
      .split('~')
      .map((part, at) => part + fillers[at])
      .join('');
    // The comment gets any file past the quick test.
    const isRewritten = !!transform(`${source}\n// attach`, file);
    const isSkipped = !mayHaveUses(source, file);
    counts.rewritten += Number(isRewritten);
    counts.skipped += Number(isSkipped);
    return !(isRewritten && isSkipped);
  });
  fc.assert(property, { seed: 19, numRuns: 2000 });
  assert.ok(counts.rewritten > 1000 && counts.skipped > 50, JSON.stringify(counts));
});

test('comments, scoped packages and ordinary calls do not get a file parsed', () => {
  const source = `import { Item } from '@scope/items';
/** @deprecated See {@link Item}.
 * @param id the key */
// @ts-expect-error
export const find = (id: string, params: Item): Map<string, Set<Item>> => load(String(id), new Item());`;
  assert.not.ok(mayHaveUses(source, file));
});

test('a file in a syntax that only the host knows is left alone, with a warning if it has a decorator', async () => {
  const flow = `${from('Tag')}opaque type Id = string;\n`;
  const leftAlone = (source) =>
    warningsOf(() => assert.is(transform(flow + source, file), undefined));
  assert.equal(await leftAlone('curried()();'), []);
  assert.match((await leftAlone('class Db { @Tag() a() {} }'))[0], /left a file alone.*one\.ts:2:/);
});

test.run();
