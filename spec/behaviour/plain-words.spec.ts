// Messages speak of methods, fields and classes, and name a type only for the user to write.
import { ATTR, attrs, only, scalar, shape, wrap } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { throwsCode } from '../support/expect.js';
import { tag } from '../support/recorder.js';

const Route = tag('Route', { types: ['CODE'] });
const Table = tag('Table', { types: ['CLASS', 'FIELD'] });

const MISPLACED = {
  "It goes on methods and functions, and this is a field. Move it or, if the attribute is yours, give it types: ['CODE', 'FIELD'].":
    () => {
      class _Users {
        @Route() path = '';
      }
    },
  'this is a static field that holds an array.': () => {
    class _Users {
      @Route() static all = [];
    }
  },
  'It goes on classes and instance fields, and this is a method.': () => {
    class _Users {
      @Table() list() {}
    }
  },
  'this is a class.': () => Route()(class {}),
  'this is a function.': () => Table()(() => {}),
  'this is an object.': () => Route()({}),
  'this is a scalar() box.': () => Route()(scalar(1)),
};

for (const [words, misplace] of Object.entries(MISPLACED)) {
  test(words, () => void throwsCode(misplace, 'WRONG_PLACE', words));
}

test('a text list says what it is on', () => {
  throwsCode(() => attrs('Nope')([]), 'UNKNOWN_ATTRIBUTE', 'no attribute for an array in main');
});

test('an attribute that lacks a handler names both fixes, however it is then used', () => {
  const Tag = ATTR({ name: 'Tag', types: ['CODE'] });
  const fixes = ['second argument', 'phases: []'];
  for (const args of [[], ['/users'], ['GET', '/users']])
    throwsCode(() => Tag(...args), 'BAD_TARGET', ...fixes);
  throwsCode(() => Tag({ role: 'admin' }), 'WRONG_PLACE', ...fixes);
  throwsCode(() => Tag(() => {}), 'BAD_OPTION', ...fixes);
});

test('a shape changes nothing at run time, and anything else in its place is refused', () => {
  const Shaped = wrap(
    { name: 'Shaped', target: shape(), instance: shape(), state: shape() },
    () => ({}),
  );
  const use = Shaped();
  assert.is(only(shape(), use), use);
  assert.is(use(() => 1)(), 1);
  throwsCode(() => tag('A', { target: String }), 'BAD_OPTION', 'target must be', 'shape<Type>()');
  throwsCode(() => only(String, use), 'BAD_OPTION', 'shape<Type>()');
  throwsCode(() => only(shape(), [use]), 'BAD_OPTION', 'one use');
});

test.run();
