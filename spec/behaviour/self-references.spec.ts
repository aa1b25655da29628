// What a class's source text suggests is only a guess: it warns once, and the program runs.
import { attachMembers, check, dispose, Package } from 'attribute-handlers';
import { Deprecated } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isLegacy, warningsOf } from '../support/expect.js';
import { recorder } from '../support/recorder.js';

const hooks = () => recorder({ perInstance: true, phases: ['init'] });

// biome-ignore-start lint/complexity/noThisInStatic: `this` is what a replacement changes
test('a factory that refuses its base class serves the subclasses', async () => {
  const { Note, events, init } = hooks();
  const warnings = await warningsOf(async () => {
    @Package()
    class Model {
      static create() {
        if (this === Model) throw new RangeError('abstract');
        return new this();
      }
      @Note() open() {}
    }
    class User extends Model {}
    assert.instance(User.create(), User);
    await init();
  });
  // Under legacy decorators the compiler points the name at the replacement.
  assert.equal([events.length, warnings.length], [1, isLegacy ? 0 : 1]);
});

test('one warning serves all attributes of a class, and all classes of a factory', async () => {
  const { Note, check: checkOwn } = hooks();
  function define() {
    class Shape {
      static isBase() {
        return this === Shape;
      }
      open() {}
    }
    return Deprecated()(Package()(attachMembers(Shape, { open: Note() })));
  }
  const classes = [];
  const warnings = await warningsOf(async () => {
    classes.push(define(), define());
    await Promise.all([check(), checkOwn()]);
  });
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /Note on open \(.*self-references\.spec\.ts:\d+\): .*compares/);
  for (const each of classes) await dispose(each);
});
// biome-ignore-end lint/complexity/noThisInStatic: as above

test('a comparison with the result of instanceof, typeof or in is none with the class', async () => {
  const { Note, init } = hooks();
  const warnings = await warningsOf(async () => {
    @Package()
    class Money {
      @Note() differs(other) {
        return other instanceof Money === false;
      }
      has(key) {
        return typeof Money === 'function' && key in Money === true;
      }
    }
    const money = new Money();
    assert.equal([money.differs(money), money.differs({}), money.has('name')], [false, true, true]);
    await init();
  });
  assert.equal(warnings, []);
});

test.run();
