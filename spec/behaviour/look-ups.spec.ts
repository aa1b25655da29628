import {
  attach,
  attachMembers,
  attributesOf,
  definePackage,
  findsym,
  MAIN,
  Package,
  packageOf,
  reftype,
  scalar,
} from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isLegacy, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const summary = (found) => found.map(({ name, data }) => `${name}(${data})`);

test('by class, instance, prototype and function', () => {
  const Tag = tag();
  @Tag('class')
  class Users {
    @Tag('second') @Tag('first') list() {}
    @Tag('static') static list() {}
    bare() {}
  }
  for (const target of [Users, new Users(), Users.prototype, packageOf(Users)]) {
    assert.equal(summary(attributesOf(target)), ['Tag(class)']);
    assert.equal(summary(attributesOf(target, 'list')), ['Tag(first)', 'Tag(second)']);
    assert.equal(Tag.get(target, 'list'), ['first']);
    assert.equal(Tag.get(target, 'list', { static: true }), ['static']);
    assert.equal([Tag.get(target, 'bare'), Tag.has(target, 'bare')], [undefined, false]);
  }
  assert.equal(Tag.get(Users.list), ['static']);
  assert.not('phase' in attributesOf(Users)[0]);
});

test("a subclass's uses hide its parent's, and leave the parent as it was", () => {
  const [Tag, Other, Own] = [tag(), tag('Other'), tag('Own', { inherited: false })];
  class Parent {
    @Own() @Other('kept') @Tag('parent') hidden() {}
    @Tag('parent') overridden() {}
  }
  class Middle extends Parent {}
  class Child extends Middle {
    @Tag('child') hidden() {}
    overridden() {}
  }
  assert.equal(summary(attributesOf(Child, 'hidden')), ['Other(kept)', 'Tag(child)']);
  assert.equal(summary(attributesOf(Parent, 'hidden')), ['Tag(parent)', 'Other(kept)', 'Own()']);
  assert.equal([Own.has(Parent, 'hidden'), Own.has(Middle, 'hidden')], [true, false]);
  assert.is(attributesOf(Child, 'overridden')[0].referent, Child.prototype.overridden);
  assert.equal(
    Tag.declarations(new Child()).map(({ referent }) => referent),
    [Child.prototype.overridden, Child.prototype.hidden],
  );
  assert.equal(Own.declarations(Child), []);
  assert.is(packageOf(Child).parent, packageOf(Middle));
});

test('an answer is never stale after a later declaration or a dispose', async () => {
  const Tag = tag();
  class Parent {
    @Tag('parent') method() {}
  }
  class Child extends Parent {}
  const answers = () => [Child, new Child()].flatMap((target) => Tag.get(target, 'method'));
  assert.equal([...answers(), ...answers()], Array(4).fill('parent'));
  attachMembers(Child, { method: Tag('child') });
  assert.equal(answers(), ['child', 'child']);
  await packageOf(Child).dispose();
  assert.equal(answers(), ['parent', 'parent']);
});

test("one object's answer is not given for another", () => {
  const Tag = tag();
  class Holder {
    @Tag() static settings = {};
  }
  assert.equal([Tag.has({}), Tag.has(Holder.settings), Tag.has({})], [false, true, false]);
});

test('a look-up by a class decorator, made too early, is not remembered', () => {
  const Tag = tag();
  const peek = (owner) => {
    Tag.get(owner, 'method');
  };
  @peek
  class Early {
    @Tag('found') method() {}
  }
  assert.equal(Tag.get(Early, 'method'), ['found']);
});

test('look-ups by member survive other decorators, above and below', () => {
  const Tag = tag();
  const foreign = isLegacy
    ? (_target, _key, descriptor) => ({ ...descriptor, value: () => descriptor.value() })
    : (method) => () => method();
  const subclass = (owner) => class extends owner {};
  @subclass
  @Package()
  class Wrapped {
    @foreign @Tag('below') a() {}
    @Tag('above') @foreign b() {}
  }
  assert.equal(
    Tag.declarations(Wrapped).map(({ data, referent }) => [data[0], referent]),
    [
      ['below', Wrapped.prototype.a],
      ['above', Wrapped.prototype.b],
    ],
  );
});

test('classes, members, functions and named values are listed; nothing else is', () => {
  const [Tag, Unlisted] = [tag('Tag', { types: ['CODE', 'VAR'] }), tag('U', { listed: false })];
  const Util = definePackage('Util');
  assert.equal(Tag.declarations(), []);
  class Holder {
    @Unlisted() method() {}
    @Tag('instance') accessor slot = [];
  }
  const holder = new Holder();
  const unnamed = Tag('unnamed')(holder.slot.slice());
  const hidden = Unlisted()(() => {});
  Tag('nameless')(() => {});
  attach([], Tag('named'), { symbol: 'list', package: Util });
  assert.equal(summary(Tag.declarations()), ['Tag(nameless)', 'Tag(named)']);
  assert.equal(summary(Tag.declarations(Util)), ['Tag(named)']);
  assert.is(Unlisted.declarations().length, 1);
  assert.equal([Tag.has(unnamed), Unlisted.has(hidden)], [true, true]);
  assert.equal([Tag.get(holder, 'slot'), Tag.get(holder.slot)], [['instance'], ['instance']]);
  assert.equal(Tag.get(Util, 'list'), ['named']);
});

test('dispose ends and forgets a package, and no other', async () => {
  const { Note, log, init, end } = recorder({ phases: ['end'] });
  class Kept {
    @Note('kept') method() {}
  }
  class Reloaded {
    @Note('a') a() {}
    @Note('b') b() {}
  }
  const value = attach([], Note('value'), { package: Reloaded });
  await init();
  await packageOf(Reloaded).dispose();
  assert.equal(log(), ['end value', 'end b', 'end a']);
  assert.equal(summary(Note.declarations()), ['Note(kept)']);
  assert.equal(
    [Note.has(Reloaded, 'a'), Note.has(value), Note.has(Kept, 'method')],
    [false, false, true],
  );
  await end();
  assert.equal(log().slice(3), ['end kept']);
});

test('findsym and reftype', () => {
  const Tag = tag();
  const Util = definePackage('Util');
  class Shop {
    @Tag() open() {}
    close() {}
    static stock = [];
  }
  const helper = attach(() => {}, Tag(), { package: Util, symbol: 'helper' });
  const members = [Shop.prototype.open, Shop.prototype.close, Shop.stock, helper, 1];
  assert.equal(
    members.map((member) => findsym(Shop, member)),
    ['open', 'close', 'stock', undefined, undefined],
  );
  assert.equal(
    [
      findsym(Util, helper),
      findsym(
        MAIN,
        Tag()(() => {}),
      ),
    ],
    ['helper', undefined],
  );
  const frozen = Object.freeze(function frozen() {});
  assert.equal(
    [helper, frozen, Shop, Object.freeze(class {}), [], new Map(), scalar(1), { value: 1 }, 1].map(
      reftype,
    ),
    ['CODE', 'CODE', 'CLASS', 'CLASS', 'ARRAY', 'HASH', 'SCALAR', 'HASH', undefined],
  );
});

test('a look-up on something that cannot have attributes is an error', () => {
  const Tag = tag();
  throwsCode(() => Tag.get(undefined), 'BAD_TARGET', 'Tag');
  throwsCode(() => attributesOf('text'), 'BAD_TARGET');
  throwsCode(() => attributesOf({}, { static: true }), 'BAD_TARGET');
  throwsCode(() => attributesOf({}, 'key', { statik: true }), 'BAD_OPTION', 'static');
  throwsCode(() => packageOf({}), 'BAD_TARGET');
});

test("a number as a member's key is the string", () => {
  const On = tag('On');
  const Op = { Ping: 7 };
  class Replies {
    @On('missing') 404() {}
    @On('ping') [Op.Ping]() {}
    @On('field') 1 = 0;
    @On('static') static 0() {}
  }
  assert.equal(
    On.declarations(Replies).map(({ symbol, type }) => [symbol, type]),
    [
      ['404', 'CODE'],
      ['7', 'CODE'],
      ['1', 'FIELD'],
      ['0', 'CODE'],
    ],
  );
  assert.equal([On.get(Replies, 404), On.get(Replies, '404')], [['missing'], ['missing']]);
  assert.ok(On.has(Replies, 0, { static: true }) && attributesOf(Replies, Op.Ping).length === 1);
});

test('the index that map passes to a use is no key', () => {
  const Tag = tag();
  assert.ok([function first() {}, class {}].map(Tag()).every((each) => Tag.has(each)));
});

test.run();
