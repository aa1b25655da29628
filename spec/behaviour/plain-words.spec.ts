// Messages speak of methods, fields and classes, and name a type only for the user to write.
import { ATTR, attrs, only, scalar, shape, wrap } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { throwsCode } from '../support/expect.js';
import { tag } from '../support/recorder.js';

const Route = tag('Route', { types: ['CODE'] });
const Table = tag('Table', { types: ['CLASS', 'FIELD'] });

const MISPLACED = {
  "It goes on methods and functions, and this is a field. Move it, or give the attribute types: ['CODE', 'FIELD'].":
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
  'It goes on classes, or instance fields, and this is a method.': () => {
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

test.run();
