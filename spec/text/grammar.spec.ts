import { readFileSync } from 'node:fs';
import { ATTR, attach, attrs, definePackage, parseAttributeList } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { throwsCode } from '../support/expect.js';

const cases = (name) =>
  JSON.parse(readFileSync(new URL(`cases/${name}.json`, import.meta.url), 'utf8'));

const pkg = definePackage('Grammar');
const Data = ATTR({ name: 'Data', package: pkg, phases: [] });
const Raw = ATTR({ name: 'Raw', package: pkg, phases: [], raw: true });
const applied = (list) => attach([], attrs(list), { package: pkg });
const dataOf = (text) => Data.get(applied(`Data(${text})`));

for (const { input, items, error } of cases('attribute-lists')) {
  test(`list ${JSON.stringify(input)}`, () => {
    if (error) throwsCode(() => parseAttributeList(input), 'LIST_SYNTAX', 'column', 'expected');
    else assert.equal(parseAttributeList(input), items);
  });
}

for (const { text, data } of [...cases('attribute-data'), ...cases('more-attribute-data')]) {
  test(`data ${JSON.stringify(text)}`, () => {
    const undefAsNull = JSON.stringify(dataOf(text), (_key, value) => value ?? null);
    assert.equal(JSON.parse(undefAsNull), data);
  });
}

test('a list may be empty, and may have comments between its items', () => {
  assert.equal(parseAttributeList(' \n'), []);
  assert.equal(parseAttributeList('A # first\n : Été(#)'), [
    { name: 'A' },
    { name: 'Été', text: '#' },
  ]);
});

test('a syntax error names the column and what was expected', () => {
  throwsCode(
    () => attrs('Loud,Quiet'),
    'LIST_SYNTAX',
    'column 5 ',
    'white space or one ":"',
    '",Quiet"',
  );
  throwsCode(() => attrs('A\n  B(x'), 'LIST_SYNTAX', 'line 2, column 4 ', '")"');
  throwsCode(() => attrs('A : 3x3'), 'LIST_SYNTAX', 'column 5 ', 'an attribute name');
  throwsCode(() => attrs(42), 'BAD_TARGET', 'string');
});

test('what Perl would evaluate is left alone', () => {
  for (const text of [
    '1+2',
    "'a'.'b'",
    'process.exit(1)',
    '`ls`',
    '$x',
    '"\\Uab"',
    '1.2.3',
    '{[1] => 2}',
  ]) {
    assert.equal(dataOf(text), [text]);
  }
  assert.equal(dataOf('"$x @y", time'), ['$x @y', 'time']);
  assert.equal(dataOf('true, false, null, undef, true => 1'), [
    true,
    false,
    null,
    undefined,
    'true',
    1,
  ]);
  assert.is(Raw.get(applied('Raw( 1..1e9, \\) )')), ' 1..1e9, \\) ');
  assert.is(Raw.get(applied('Raw')), '');
});

test('constructor and __proto__ are ordinary text', () => {
  for (const text of ['{ __proto__ => { polluted => 1 } }', '{"__proto__": {"polluted": 1}}']) {
    const [object] = dataOf(text);
    assert.equal([Object.keys(object), object.polluted], [['__proto__'], undefined]);
  }
  assert.equal(dataOf('constructor, toString'), ['constructor', 'toString']);
  throwsCode(() => applied('constructor __proto__'), 'UNKNOWN_ATTRIBUTE', 'constructor, __proto__');
});

test('each limit admits its own size, and refuses one more', () => {
  const nest = (depth, [open, close]) => `${open.repeat(depth)}1${close.repeat(depth)}`;
  assert.is(parseAttributeList('a'.repeat(2 ** 20)).length, 1);
  throwsCode(() => parseAttributeList('a'.repeat(2 ** 20 + 1)), 'LIST_LIMIT', '1 MiB');
  for (const brackets of ['[]', '()']) {
    assert.equal(dataOf(nest(64, brackets)).flat(64), [1]);
    throwsCode(() => dataOf(nest(65, brackets)), 'LIST_LIMIT', '64');
  }
  assert.is(dataOf('1..100000').length, 100_000);
  const long = 'a'.repeat(400_000);
  for (const text of [
    '0..100000',
    '1..1e300',
    "'a'..'zzzzzzzz'",
    `${long}..${long}a`,
    '1..60000) Data(1..60000',
  ]) {
    throwsCode(() => dataOf(text), 'LIST_LIMIT', '100000');
  }
});

test('text of the full size is read without running out of stack', () => {
  const count = 2 ** 18;
  assert.is(dataOf('1, '.repeat(count)).length, count);
  assert.equal(dataOf(`${'- '.repeat(count)}1`), [1]);
  assert.equal(dataOf(`${'#\n'.repeat(count)}1`), [1]);
  assert.is(dataOf(`a${'::a'.repeat(count)}`)[0].length, 3 * count + 1);
  assert.is(Data.get(applied('Data '.repeat(count / 2))).length, 0);
});

test.run();
