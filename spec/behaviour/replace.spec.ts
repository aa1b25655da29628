import { attach, attributesOf, Package, packageOf, scalar } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

function suffixer(phase) {
  return recorder({ types: ['CODE'], phases: [phase] }, ({ referent, data, replace }) =>
    replace(function (...args) {
      return referent.apply(this, args) + data[0];
    }),
  );
}

function setter(phase, types) {
  return recorder({ types, phases: [phase] }, ({ data, replace }) => replace(data[0]));
}

for (const phase of ['declare', 'check', 'init']) {
  test(`methods and getters are replaced in ${phase}, the top one outermost`, async () => {
    const { Note, init } = suffixer(phase);
    @Package()
    class Words {
      @Note('c') @Note('b') say() {
        return 'a';
      }
      @Note('!') get shout() {
        return 'hey';
      }
      set shout(_) {}
      @Note('?') static ask() {
        return 'why';
      }
    }
    await init();
    assert.equal([new Words().say(), new Words().shout, Words.ask()], ['abc', 'hey!', 'why?']);
    assert.equal(Object.keys(Words.prototype), []);
    assert.type(Object.getOwnPropertyDescriptor(Words.prototype, 'shout').set, 'function');
    assert.is(attributesOf(Words.prototype.say).length, 2);
  });

  test(`static fields are replaced in ${phase}`, async () => {
    const { Note, init } = setter(phase, ['VAR']);
    class Limits {
      @Note(2) static most = 1;
      @Note([2]) static steps = [1];
      @Note(4) static accessor least = 3;
    }
    await init();
    assert.equal([Limits.most, Limits.steps, Limits.least], [2, [2], 4]);
  });
}

test('a method whose handlers replace nothing stays the same function', () => {
  const { Note, events } = recorder({ phases: ['declare'] }, (event) => {
    event.state.original = event.referent;
    return 'ignored';
  });
  class Plain {
    @Note() method() {}
  }
  assert.is(Plain.prototype.method, events[0].state.original);
});

test('a class is replaced in declare, and keeps its package and members', () => {
  const Tag = tag();
  const { Note, events } = recorder({ phases: ['declare'] }, ({ referent, replace }) =>
    replace(
      class extends referent {
        extra = true;
      },
    ),
  );
  @Tag('class')
  @Note()
  class Base {
    @Tag('member') method() {}
  }
  assert.ok(new Base().extra);
  assert.is(events[0].referent, Base);
  assert.is(events[0].package, packageOf(Base));
  assert.equal([packageOf(Base).name, packageOf(Base).parent], ['Base', undefined]);
  assert.equal([Tag.get(Base), Tag.get(Base, 'method')], [['class'], ['member']]);
});

test("an accessor's first value is replaced, per instance or for the FIELD", () => {
  const { Note: Each } = setter('declare', ['SCALAR']);
  const { Note: Once } = setter('declare', ['FIELD']);
  class Pair {
    @Each(2) accessor left = 1;
    @Once(4) accessor right = 3;
  }
  assert.equal([new Pair().left, new Pair().right], [2, 4]);
});

test('plain values are replaced, and a box keeps being a box', () => {
  const { Note } = setter('declare', ['VAR']);
  assert.equal(Note([2])([1]), [2]);
  assert.equal(attach(scalar(1), Note(2)), { value: 2 });
});

test('an earlier plain call sees what a later one replaced its value with', async () => {
  const { Note, events, check } = recorder();
  const guarded = suffixer('declare').Note('!')(Note()(() => 'a'));
  await check();
  assert.is(events[0].referent, guarded);
  assert.is(guarded(), 'a!');
});

test('a late replace of a plain function or a class names the fix', async () => {
  const { Note, check } = setter('check', ['ANY']);
  Note(() => {})(function late() {});
  @Note(class {})
  class _Late {}
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED', 'Note on late', 'in declare');
  assert.equal(
    errors.map(({ code }) => code),
    ['CANNOT_REPLACE', 'CANNOT_REPLACE'],
  );
});

test('a function is replaced only by a function', () => {
  const { Note } = setter('declare', ['CODE']);
  throwsCode(() => Note(42)(() => {}), 'CANNOT_REPLACE');
});

test.run();
