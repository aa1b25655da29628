import { attachMembers, attributesOf } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const { Note: Becomes } = recorder({ types: ['CODE', 'SCALAR'], phases: ['declare'] }, (event) =>
  event.replace(event.data[0]),
);

test('it reaches methods, getters, accessors, fields and static members', () => {
  const Tag = tag();
  class Plain {
    field = 1;
    accessor slot = 1;
    static count = 1;
    static callback = () => {};
    method() {}
    get getter() {
      return 1;
    }
    static method() {}
  }
  const uses = {
    method: Tag(),
    getter: Tag(),
    slot: Tag(),
    field: Tag(),
    count: Tag(),
    callback: Tag(),
  };
  assert.is(attachMembers(Plain, uses, { fields: ['field'] }), Plain);
  attachMembers(Plain, { method: Tag() }, { static: true });
  assert.equal(
    Tag.declarations(Plain).map((each) => `${each.static} ${each.kind} ${each.type}`),
    [
      'false method CODE',
      'false getter CODE',
      'false accessor FIELD',
      'false field FIELD',
      'true field SCALAR',
      'true field SCALAR',
      'true method CODE',
    ],
  );
});

test('replacing an inherited method leaves the parent alone', () => {
  class Parent {
    accessor slot = 1;
    greet() {
      return 'parent';
    }
  }
  class Child extends Parent {}
  attachMembers(Child, { greet: Becomes(() => 'child'), slot: Becomes(2) });
  assert.equal([new Parent().greet(), new Child().greet()], ['parent', 'child']);
  assert.equal([new Parent().slot, new Child().slot], [1, 2]);
});

test('a key that the class lacks is a typo, unless it can only be a field', () => {
  class Plain {}
  throwsCode(() => attachMembers(Plain, { lsit: tag()() }), 'BAD_TARGET', 'lsit', 'fields');
  attachMembers(Plain, { name: tag('Column', { types: ['FIELD'] })() });
  assert.is(attributesOf(Plain, 'name')[0].type, 'FIELD');
  throwsCode(() => attachMembers({}, {}), 'BAD_TARGET');
});

test('a failure puts back what was replaced', () => {
  class Plain {
    static count = 1;
    first() {}
    second() {}
  }
  const { first } = Plain.prototype;
  const uses = { first: Becomes(() => {}), count: Becomes(2), second: Becomes('no function') };
  throwsCode(() => attachMembers(Plain, uses), 'CANNOT_REPLACE');
  assert.equal([Plain.prototype.first, Plain.count, Becomes.declarations(Plain)], [first, 1, []]);
});

test.run();
