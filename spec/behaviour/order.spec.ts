import { attach, attachMembers, Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recorder } from '../support/recorder.js';

function steps(phase, count) {
  return Array.from({ length: count }, (_, position) => `${phase} ${position + 1}`);
}

test('instance members, static members, then the class; the nearest attribute first', async () => {
  const { Note, log, init, end } = recorder({ phases: ['check', 'init', 'end'] });
  attach(() => {}, [Note(1), Note(2)]);
  @Note(13)
  @Note(12)
  class Mixed {
    @Note(8) static field = 1;
    @Note(4) @Note(3) field = 1;
    @Note(9) static method() {}
    @Note(5) method() {}
    @Note(11) @Note(10) static accessor slot = 1;
    @Note(6) accessor slot = 1;
    @Note(7) get getter() {
      return 1;
    }
  }
  Note(14)([]);
  await init();
  await end();
  assert.equal(log(), [...steps('check', 14), ...steps('init', 14), ...steps('end', 14).reverse()]);
  assert.equal(
    Note.declarations(Mixed).map(({ data }) => data[0]),
    [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13],
  );
});

test('what a static initializer declares comes before its class', async () => {
  const { Note, log, check } = recorder();
  @Package()
  class _Outer {
    @Note(2) method() {}
    static inner = Note(1)([]);
    @Note(3) static last = 1;
  }
  await check();
  assert.equal(log(), steps('check', 3));
});

test('attachMembers follows the same rule', async () => {
  const { Note, log, check } = recorder();
  class Plain {
    first() {}
    second() {}
    static third() {}
  }
  attachMembers(Plain, { third: Note(4), first: [Note(1), Note(2)], second: Note(3) });
  await check();
  assert.equal(log(), steps('check', 4));
});

test('the lowest attribute goes first on a get/set pair, whatever its types', async () => {
  const { Note, log, check, dispatcher } = recorder({ types: ['CODE'] });
  const order = [];
  const other = recorder({ dispatcher }, () => order.push(log().length));
  class _Pair {
    @other.Note() @Note(1) get size() {
      return 1;
    }
    set size(_) {}
  }
  await check();
  assert.equal(order, [1]);
});

test('a stored use serves many declarations', async () => {
  const { Note, symbols, check } = recorder();
  const stored = Note('x');
  class _Twice {
    @stored a() {}
    @stored b() {}
  }
  await check();
  assert.equal(symbols(), ['a', 'b']);
});

test.run();
