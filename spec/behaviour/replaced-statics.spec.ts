// The statics of a class that a hook or an attribute has replaced.
import { Package } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recorder } from '../support/recorder.js';

const { Note } = recorder({ perInstance: true, phases: ['init'] });

// biome-ignore-start lint/complexity/noThisInStatic: `this` is what a replacement changes
test('an inherited static toString gets the class as this', () => {
  const seen = [];
  class Model {
    id = 0;
    static toString() {
      seen.push(this);
      return 'model';
    }
  }
  @Package()
  class User extends Model {
    @Note() open() {}
  }
  @Package()
  class Admin extends User {
    constructor() {
      super();
      this.kind = new.target;
    }
  }
  assert.is(`${User} ${Admin}`, 'model model');
  assert.ok(seen[0] === User && seen[1] === Admin);
});

test('the built-in toString gives the source as written, also below a replaced parent', () => {
  @Package()
  class Parent {
    @Note() ofParent() {}
  }
  @Package()
  class Child extends Parent {
    @Note() ofChild() {}
  }
  assert.match(String(Parent), 'ofParent()');
  assert.match(String(Child), 'ofChild()');
});
// biome-ignore-end lint/complexity/noThisInStatic: as above

test.run();
