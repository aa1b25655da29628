import { attach, attributesOf, attrs, compose, Package, params, wrap } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const parameterTag = (options) => tag('Param', { types: ['PARAM'], ...options });

test('handlers run by rising index, before those of the method or class', async () => {
  const { Note, events, check } = recorder({ types: ['PARAM', 'ANY'] });
  @params(Note('db'))
  @Note('class')
  class Users {
    @params(Note('id'), undefined, [Note('body'), Note('trim')])
    @Memoize()
    @Note('method')
    show() {}
    @params(Note('key')) static find() {}
  }
  const plain = params(undefined, Note('second'))(function plain() {});
  await check();
  assert.equal(
    events.map(
      ({ symbol, kind, type, index, data }) => `${symbol} ${kind} ${type} ${index} ${data}`,
    ),
    [
      'show parameter PARAM 0 id',
      'show parameter PARAM 2 body',
      'show parameter PARAM 2 trim',
      'show method CODE undefined method',
      'find parameter PARAM 0 key',
      'Users parameter PARAM 0 db',
      'Users class CLASS undefined class',
      'plain parameter PARAM 1 second',
    ],
  );
  assert.equal(
    [0, 4, 5, 7].map((position) => events[position].referent),
    [Users.prototype.show, Users.find, Users, plain],
  );
  assert.equal(
    [Note.get(Users, 'show'), Note.get(Users), Note.has(plain)],
    [['method'], ['class'], false],
  );
  assert.equal(
    attributesOf(Users, 'show').map(({ name }) => name),
    ['Note', 'Memoize'],
  );
  assert.is(Note.declarations(Users).length, 7);
});

test('parameters gives the data by index, with inheritance', () => {
  const [Param, Own] = [parameterTag(), parameterTag({ inherited: false })];
  @params(Param('db'))
  class Base {
    @params([Param('id'), Param('again'), Own()], undefined, Param('body')) show() {}
    @params(Param('a'), Param('b')) list() {}
    @params(Param('static')) static show() {}
  }
  class Derived extends Base {
    @params(undefined, Param('c')) override list() {}
  }
  const work = attach(() => {}, [params(Param('x')), Memoize()]);
  assert.equal(Param.parameters(new Derived(), 'show'), [['id'], undefined, ['body']]);
  assert.equal(Param.parameters(Derived, 'list'), [undefined, ['c']]);
  assert.equal(Param.parameters(Derived, 'show', { static: true }), [['static']]);
  assert.equal([Param.parameters(Derived), Param.parameters(work)], [[['db']], [['x']]]);
  assert.equal([Own.parameters(Derived, 'show'), Param.parameters(Base, 'absent')], [[], []]);
});

test('compositions and text lists go on parameters too', () => {
  class Home {}
  const Param = parameterTag({ package: Home });
  const Id = compose(() => Param('id'));
  @Package()
  class Users extends Home {
    @params(Id(), attrs('Param(name)')) show() {}
  }
  assert.equal(Param.parameters(Users, 'show'), [['id'], ['name']]);
});

test('an attribute in the wrong place is refused, and leaves nothing', () => {
  const [Param, Any, work] = [parameterTag(), tag('Any'), function work() {}];
  throwsCode(() => params(Param(), Any())(work), 'WRONG_PLACE', 'Any on work', 'PARAM');
  throwsCode(() => Param()(work), 'WRONG_PLACE', 'params()');
  throwsCode(() => params(Param())([]), 'WRONG_PLACE', 'methods, functions and classes');
  throwsCode(() => params(params(Param()))(work), 'WRONG_PLACE');
  throwsCode(() => params(Package())(class {}), 'WRONG_PLACE');
  throwsCode(() => params(Param), 'MISSING_PARENTHESES', 'Param()');
  throwsCode(() => wrap({ name: 'A', types: ['PARAM'] }, () => ({})), 'BAD_OPTION', 'PARAM');
  const onField = () => {
    class _A {
      @params(Param()) fine() {}
      @params(Param()) field = 1;
    }
  };
  throwsCode(onField, 'WRONG_PLACE', 'params on field');
  assert.equal(Param.declarations(), []);
});

test('refuse and repeatable see each parameter apart', () => {
  const Once = parameterTag({ repeatable: false });
  params(Once(), Once())(() => {});
  throwsCode(() => params([Once(), Once()])(() => {}), 'REPEATED');
  const Picky = parameterTag({ refuse: ({ kind }) => `No ${kind}.` });
  throwsCode(() => params(Picky())(() => {}), 'WRONG_PLACE', 'No parameter.');
});

test('a parameter cannot be replaced', async () => {
  const { Note, check } = recorder({ types: ['PARAM'] }, ({ replace }) => replace(() => {}));
  params(Note())(() => {});
  const { errors } = await rejectsCode(check(), 'CHECK_FAILED', 'a parameter has no value');
  assert.is(errors[0].code, 'CANNOT_REPLACE');
});

test.run();
