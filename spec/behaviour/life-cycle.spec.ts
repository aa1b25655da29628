import {
  ATTR,
  attach,
  attributesOf,
  definePackage,
  dispose,
  Package,
  scalar,
  wrap,
} from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, survivors, throwsCode, warningsOf } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

const phases = ['check', 'init', 'end'];
const ordered = (options) => recorder({ phases, order: ([, order]) => order, ...options });
const names = (events, wanted) =>
  events
    .filter(({ phase }) => phase === wanted)
    .map(({ data }) => data[0])
    .join(' ');

test('lower orders go first and stop last, and ties keep their sequence', async () => {
  const { Note, events, init, end } = ordered();
  class _Parts {
    @Note('server', 100) listen() {}
    @Note('a') a() {}
    @Note('log', -1) static log() {}
  }
  Note('b')([]);
  await init();
  Note('late-low', -5)([]);
  Note('late')([]);
  await end();
  assert.is(names(events, 'check'), 'log a b server late-low late');
  assert.is(names(events, 'init'), 'log a b server late-low late');
  assert.is(names(events, 'end'), 'server late b a log late-low');
});

test('a bad order is refused, and nothing is applied', () => {
  throwsCode(
    () => ATTR({ name: 'A', order: 'last' }, () => {}),
    'BAD_OPTION',
    'order must be a number',
  );
  throwsCode(() => ATTR({ name: 'A', order: Number.NaN }, () => {}), 'BAD_OPTION', 'order');
  throwsCode(() => OnInit({ order: '1' }), 'BAD_ARGUMENTS', 'order');
  throwsCode(() => tag('A', { order: () => null.order })(), 'HANDLER_FAILED');
  const { Note } = ordered({ types: ['CODE'] });
  Note.handle({ types: ['ARRAY'] }, () => {});
  const work = () => {};
  throwsCode(() => attach(work, [Note('fine'), Note('bad', '1')]), 'BAD_OPTION', 'Note', 'order');
  assert.equal(attributesOf(work), []);
});

test('dispose ends and forgets a function, value, class or package, and no more', async () => {
  const { Note, events, init, end } = ordered();
  const Wrapped = wrap({ name: 'Wrapped' }, () => ({}));
  const pkg = definePackage('Util');
  const work = attach(function work() {}, [Note('work1'), Wrapped(), Note('work2')]);
  const box = attach(scalar(1), Note('box'));
  attach([], Note('unnamed'), { package: pkg });
  Note('stays')(function stays() {});
  class Users {
    @Note('member') list() {}
  }
  await init();
  for (const target of [work, box, pkg, Users, work, Users]) await dispose(target);
  assert.is(names(events, 'end'), 'work2 work1 box unnamed member');
  assert.equal([attributesOf(work), Note.has(box), Note.has(Users, 'list')], [[], false, false]);
  assert.equal(
    Note.declarations().map(({ symbol }) => symbol),
    ['stays'],
  );
  await end();
  assert.match(names(events, 'end'), /member stays$/);
});

test('what is disposed before start-up never starts, and can be collected', async () => {
  const { Note, events, init } = ordered();
  const reference = new WeakRef(Note('never')(function never() {}));
  Note.declarations();
  await dispose(reference.deref());
  assert.is(await survivors([reference]), 0);
  await init();
  assert.equal(events, []);
});

test("dispose reports an end handler's error, and still forgets", async () => {
  const { Note, init } = recorder({ phases: ['end'] }, () => Promise.reject(new Error('stuck')));
  const value = Note()({});
  await init();
  await rejectsCode(dispose(value), 'END_FAILED', 'stuck');
  assert.not(Note.has(value));
});

test('dispose refuses what has no declarations of its own', async () => {
  const Tag = tag();
  class Users {
    @Tag() list() {}
  }
  for (const target of [{}, () => {}, class {}, new Users(), Users.prototype.list, 1, undefined]) {
    await rejectsCode(dispose(target), 'BAD_TARGET', 'declarations of its own');
  }
  assert.ok(Tag.has(Users, 'list'));
});

test('reset ends, and makes init and end due again; with check, check too', async () => {
  const { Note, log, init, reset, dispatcher } = recorder({ phases });
  Note('kept')([]);
  await init();
  await dispose(Note('gone')([]));
  await reset();
  assert.is(dispatcher.phase, 'declare');
  await init();
  await reset({ check: true });
  await init();
  assert.equal(log().slice(5), ['end kept', 'init kept', 'end kept', 'check kept', 'init kept']);
});

test('reset reaches values without an end handler, and what came after end', async () => {
  const { Note, log, init, end, reset } = recorder({ phases: ['init'] });
  const values = [Note('before')([])];
  await init();
  await end();
  values.push(Note('after')([]));
  await reset();
  await init();
  assert.equal([log(), values.length], [['init before', 'init before', 'init after'], 2]);
});

test('reset clears failures, and checks again what had failed', async () => {
  let isBroken = true;
  const { Note, log, init, reset } = recorder({ phases }, ({ phase, data }) => {
    if (isBroken && data[0] === phase) throw new Error('broken');
  });
  Note('fine')([]);
  Note('check')([]);
  await rejectsCode(init(), 'CHECK_FAILED');
  isBroken = false;
  await reset();
  await init();
  assert.equal(log().slice(2), ['check check', 'init fine', 'init check']);
});

test('reset rejects with the errors of end, and has reset all the same', async () => {
  const { Note, log, init, reset } = recorder({ phases: ['init', 'end'] }, ({ phase }) => {
    if (phase === 'end') throw new Error('stuck');
  });
  Note('a')([]);
  await init();
  await rejectsCode(reset(), 'END_FAILED');
  await init();
  assert.equal(log(), ['init a', 'end a', 'init a']);
  await rejectsCode(reset({ chek: true }), 'BAD_OPTION', 'check, forget');
});

test('reset undoes the replacements of the phases that run again', async () => {
  const suffix = ({ type, referent, data, replace }) =>
    replace(type === 'CODE' ? () => referent() + data[0] : referent.value + data[0]);
  const { Note: InCheck, dispatcher } = recorder({ types: ['CODE', 'SCALAR'] }, suffix);
  const [InDeclare, InInit] = ['declare', 'init'].map(
    (phase) => recorder({ types: ['CODE', 'SCALAR'], phases: [phase], dispatcher }, suffix).Note,
  );
  @Package()
  class Words {
    @InInit('i') @InInit('i') @InCheck('c') @InDeclare('d') say() {
      return '';
    }
    @InInit('i') @InCheck('c') static word = '';
  }
  const seen = [];
  for (const step of ['init', {}, 'init', { check: true }, 'init']) {
    await (step === 'init' ? dispatcher.init() : dispatcher.reset(step));
    seen.push(`${new Words().say()} ${Words.word}`);
  }
  assert.equal(seen, ['dcii ci', 'dc c', 'dcii ci', 'd ', 'dcii ci']);
});

test("reset with forget disposes of the dispatcher's declarations, and no other's", async () => {
  const { Note, log, init, reset } = recorder({ phases, perInstance: true });
  const Tag = tag();
  @Package()
  class Db {
    @Tag() @Note('db') open() {}
  }
  new Db();
  await init();
  await reset({ forget: true });
  new Db();
  await init();
  assert.equal(log(), ['check db', 'init db', 'end db']);
  assert.equal([Note.declarations(), Tag.has(Db, 'open')], [[], true]);
});

test('check or init after end warns once, and names reset', async () => {
  const { check, init, end } = recorder();
  await end();
  const warnings = await warningsOf(() => Promise.all([init(), check(), init()]));
  assert.equal(
    warnings.map((text) => text.includes('reset()')),
    [true],
  );
});

test('reset says so if it cannot reach every value', async () => {
  const { Note, reset } = recorder({ phases: ['init'] });
  const values = Array.from({ length: 10_001 }, () => Note()([]));
  assert.match((await warningsOf(reset)).join(), 'misses some values');
  assert.ok(Note.has(values[0]));
});

test.run();
