import { AttributeError, parseAttributeList } from 'attribute-handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readLiterals } from '../../lib/attributes/text/literals.js';

/** Also for text whose parentheses no list could hold. */
const literalsOf = (text) => readLiterals({ name: 'Data', site: {} }, text, { left: 100_000 });

function printPerl(value) {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (Array.isArray(value)) return `[${value.map(printPerl).join(', ')}]`;
  if (typeof value !== 'object' || !value) return JSON.stringify(value);
  const pairs = Object.entries(value).map((entry) => entry.map(printPerl).join(' => '));
  return `{ ${pairs.join(', ')} }`;
}

test('printed literals read back equal', () => {
  const values = fc.array(fc.jsonValue({ stringUnit: 'binary', maxDepth: 5 }));
  const property = fc.property(values, (list) => {
    for (const print of [printPerl, (value) => JSON.stringify(value, undefined, 1)]) {
      assert.is(JSON.stringify(literalsOf(list.map(print).join(', '))), JSON.stringify(list));
    }
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test('any string gives a result or an AttributeError', () => {
  const pieces = [
    ...`()[]{}<>,:'"\\/#-+._ \n09aex$é😀`,
    ...'.. => :: q qq qw \\x{ \\N{U+ \\c 1e9 0x undef Data'.split(' '),
  ];
  const text = fc.oneof(
    fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20 }),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(text, (input) => {
    for (const read of [parseAttributeList, literalsOf]) {
      try {
        assert.instance(read(input), Array);
      } catch (error) {
        assert.instance(error, AttributeError);
      }
    }
  });
  fc.assert(property, { seed: 5, numRuns: 10_000 });
});

test.run();
