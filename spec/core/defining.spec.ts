import { ATTR, attach, createDispatcher, definePackage } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { throwsCode } from '../support/expect.js';

const noop = () => {};

test("Perl's string sets types, phases and raw, and the handler gives the name", () => {
  const seen = [];
  const Loud = ATTR('SCALAR, ARRAY,BEGIN,RAWDATA', function Loud({ phase, data }) {
    seen.push([phase, data]);
  });
  Loud('1, 2')([]);
  assert.equal([Loud.name, Loud.package, seen], ['Loud', undefined, [['declare', '1, 2']]]);
  throwsCode(() => Loud()({}), 'WRONG_PLACE');
});

test('handle adds a handler with its own phases and data; the later one wins a type', async () => {
  const dispatcher = createDispatcher();
  const seen = [];
  const keep = (label) => (event) => seen.push(`${label} ${event.phase} ${event.data}`);
  const first = ATTR({ name: 'size', dispatcher, data: z.tuple([z.number()]) }, keep('any'));
  const Size = first.handle({ types: ['ARRAY'], phases: ['init'], raw: true }, keep('array'));
  assert.is(Size, first);
  Size(1)({});
  Size('big')([]);
  const unapplied = Size('big');
  throwsCode(() => unapplied({}), 'BAD_ARGUMENTS', 'size on LEXICAL');
  await dispatcher.init();
  assert.equal(seen, ['any check 1', 'array init big']);
});

test('a stored use keeps the data of each handler apart', () => {
  const Both = ATTR({ name: 'Both', phases: [] }).handle(
    { types: ['ARRAY'], phases: [], raw: true },
    noop,
  );
  const stored = Both('text');
  const [list, object] = [stored([]), stored({})];
  assert.equal([Both.get(list), Both.get(object)], ['text', ['text']]);
});

test('two ATTR calls with one name and package make one attribute', () => {
  const pkg = definePackage('Shapes');
  const seen = [];
  const define = (type) =>
    ATTR({ name: 'Both', package: pkg, types: [type], phases: ['declare'] }, () => seen.push(type));
  const Both = define('ARRAY');
  assert.is(define('HASH'), Both);
  assert.is(Both.package, pkg);
  attach({}, Both());
  attach([], Both());
  assert.equal(seen, ['HASH', 'ARRAY']);
});

test('bad options are refused with what is valid', () => {
  const cases = [
    [{ name: 'A', phase: ['check'] }, "option 'phase'", 'phases'],
    [{ name: 'A', constructor: 1 }, "option 'constructor'"],
    [{ name: 'A', types: ['METHOD'] }, "type 'METHOD'", 'CODE, CLASS'],
    [{ name: 'A', types: 'CODE' }, 'types must be a list'],
    [{ name: 'A', types: [] }, 'types must be a list'],
    [{ name: 'A', phases: ['BEGIN'] }, 'declare, check, init, end'],
    [{ name: 'A', raw: 'yes' }, 'true or false'],
    [{ name: 'A', data: {} }, 'Standard Schema'],
    [{ name: 'A', raw: true, data: z.tuple([]) }, 'raw'],
    [{ name: 'A', timeout: 2 ** 31 }, 'milliseconds'],
    [{ name: 'A', package: 'Util' }, 'a package or a class'],
    [{ name: 'A', dispatcher: {} }, 'createDispatcher()'],
    [{ name: '' }, 'non-empty'],
    ['CODE,LATER', "word 'LATER'", 'RAWDATA'],
    [null, 'an object'],
  ];
  for (const [options, ...parts] of cases) {
    throwsCode(() => ATTR(options, noop), 'BAD_OPTION', ...parts);
  }
  throwsCode(() => ATTR({}, () => {}), 'BAD_OPTION', 'named function');
  throwsCode(() => ATTR({ name: 'A' }, undefined), 'BAD_OPTION', 'handler');
  throwsCode(() => ATTR({ name: 'A' }, noop).handle({ name: 'B' }, noop), 'BAD_OPTION');
  throwsCode(() => definePackage('A', { parent: 'B' }), 'BAD_OPTION', 'parent');
});

test.run();
