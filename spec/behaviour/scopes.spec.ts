import { AsyncLocalStorage } from 'node:async_hooks';
import { getEventListeners } from 'node:events';
import { attach, check, dispose, end, init, Package, reset, start } from 'attribute-handlers';
import { Memoize, OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import { createKernel, Event, Stop, wireNewSession } from 'attribute-handlers/session';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep, survivors, warningsOf } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';
import { gate, resources } from '../support/resources.js';

const test = suite('scopes');
test.before.each(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

test('a scope checks all, starts in order and ends in reverse, apart from the program', async () => {
  const { log, Resource } = resources();
  new Resource('db');
  await init();
  const scope = await start(() => {
    OnInit({ order: 1 })(() => void log.push('last'));
    OnCheck()(() => log.push('check'));
    return [new Resource('a'), new Resource('b')];
  });
  assert.equal(log, ['open db', 'check', 'open a', 'open b', 'last']);
  assert.is(scope.value[1].name, 'b');
  const { end: endScope } = scope;
  assert.is(endScope(), scope.end());
  await scope.end();
  assert.equal(log.slice(5), ['close b', 'close a']);
});

test('await using ends it', async () => {
  const { log, Resource } = resources();
  {
    await using scope = await start(() => new Resource('tx'));
    log.push(`use ${scope.value.name}`);
  }
  assert.equal(log, ['open tx', 'use tx', 'close tx']);
});

test("the first start waits for the program's check, and starts nothing of the program", async () => {
  const { log, Resource } = resources();
  OnCheck()(() => sleep(5).then(() => log.push('settings')));
  new Resource('db');
  await start(() => log.push('build'));
  assert.equal(log, ['settings', 'build']);
});

test('a failed check of the program keeps it from building', async () => {
  OnCheck()(() => Promise.reject(new Error('no settings')));
  await rejectsCode(start(assert.unreachable), 'CHECK_FAILED', 'no settings');
});

test('a scope waits neither for another nor for late work', async () => {
  const { log, Resource } = resources();
  const held = gate();
  await init();
  new Resource('late', { open: held.wait });
  const slow = start(() => new Resource('slow', { open: held.wait }));
  await sleep();
  await (await start(() => new Resource('quick'))).end();
  assert.equal(log, ['open quick', 'close quick']);
  held.open();
  await slow;
});

test('a failure rolls its scope back, and reaches only its own call', async () => {
  const { log, Resource } = resources();
  await init();
  const login = (user) =>
    start(() => {
      new Resource(user);
      OnInit()(() => (user === 'eve' ? Promise.reject(new Error('not eve')) : sleep(1)));
    });
  const [ada, eve, all] = [login('ada'), login('eve'), init()];
  await rejectsCode(eve, 'INIT_FAILED', 'not eve');
  await Promise.all([ada, all]);
  assert.equal(log, ['open ada', 'open eve', 'close eve']);
});

test("build's own error comes as it is, and what it made is forgotten", async () => {
  const { log, Resource } = resources();
  const [Tag, error, code] = [tag(), new RangeError('mine'), () => {}];
  const build = () => {
    new Resource('half');
    Tag()(code);
    throw error;
  };
  assert.is(await start(build).catch((thrown) => thrown), error);
  await reset();
  await init();
  assert.equal([log, Tag.has(code), Tag.declarations()], [[], false, []]);
});

test('bad input is refused, and leaves nothing started', async () => {
  const { log, Resource } = resources();
  const make = () => new Resource('never');
  await rejectsCode(start(make, { singal: 1 }), 'BAD_OPTION', "unknown option 'singal'");
  await rejectsCode(start(make, { signal: new AbortController() }), 'BAD_OPTION', 'AbortSignal');
  await rejectsCode(start({}), 'BAD_OPTION', 'build must be a function');
  for (const build of [async () => make(), () => Promise.resolve(make())]) {
    await rejectsCode(start(build), 'BAD_OPTION', 'synchronous');
  }
  await init();
  await end();
  await rejectsCode(start(make), 'ALREADY_ENDED', 'reset()');
  assert.equal(log, []);
});

test('its signal aborts the start, rolls back and gives the reason', async () => {
  const { log, Resource } = resources();
  const [controller, held] = [new AbortController(), gate()];
  await init();
  const starting = start(
    () => [new Resource('a'), new Resource('b', { open: held.wait }), new Resource('c')],
    { signal: controller.signal },
  );
  controller.abort('gone');
  held.open();
  assert.is(await starting.catch((reason) => reason), 'gone');
  assert.equal(log, ['open a', 'open b', 'close b', 'close a']);
  assert.is(
    await start(assert.unreachable, { signal: controller.signal }).catch((reason) => reason),
    'gone',
  );
});

test("an abort does not come between an object's OnInit and its OnEnd", async () => {
  const [log, controller] = [[], new AbortController()];
  @Package()
  class File {
    @OnInit() async open() {
      controller.abort();
    }
    @OnEnd() close() {
      log.push('close');
    }
  }
  await start(() => new File(), { signal: controller.signal }).catch(({ name }) => log.push(name));
  assert.equal(log, ['close', 'AbortError']);
});

test('its signal does nothing once it has started', async () => {
  const { log, Resource } = resources();
  const controller = new AbortController();
  await start(() => new Resource('a'), { signal: controller.signal });
  controller.abort();
  await sleep();
  assert.equal(log, ['open a']);
});

test('what a handler declares before its first await is in the scope, and not what comes after', async () => {
  const { log, Resource } = resources();
  async function open() {
    new Resource('inside');
    await null;
    new Resource('outside');
  }
  await init();
  const scope = await start(() => new Resource('owner', { open }));
  await init();
  await scope.end();
  assert.equal(log.slice(3), ['close inside', 'close owner']);
});

test('init and end handlers may start scopes', async () => {
  const { log, Resource } = resources();
  OnInit()(async () => (await start(() => new Resource('inner'))).end);
  OnEnd()(async () => (await start(() => new Resource('farewell'))).end());
  await init();
  await end();
  assert.equal(log, ['open inner', 'open farewell', 'close farewell', 'close inner']);
});

test('a class, and an attribute with a dispatcher of its own, stay outside', async () => {
  const { Note, log, init: initOwn } = recorder({ phases: ['init', 'end'] });
  const ended = [];
  await init();
  const scope = await start(() => {
    Note('own')([]);
    class _Inner {
      @OnEnd() static close() {
        ended.push('class');
      }
    }
  });
  await scope.end();
  await initOwn();
  assert.equal([log(), ended], [['init own'], []]);
  await end();
  assert.equal(ended, ['class']);
});

test("the kernel's sessions outlive the scope that wired the first", async () => {
  const [kernel, log] = [createKernel(), []];
  const states = { ping: Event()(() => 'pong'), stop: Stop()(() => log.push('stopped')) };
  await init();
  const scope = await start(() => wireNewSession(states, { kernel, alias: 'echo' }));
  const release = scope.value.hold();
  await scope.end();
  assert.equal([kernel.call('echo', 'ping'), log], ['pong', []]);
  await end();
  release();
  assert.equal(log, ['stopped']);
});

test('an open scope ends with the program as one thing, by its highest order', async () => {
  const { log, Resource, hook } = resources();
  hook('log', { order: -1 });
  new Resource('db');
  hook('server', { order: 100 });
  await init();
  await start(() => [hook('low', { order: -5 }), hook('high', { order: 200 })]);
  await start(() => hook('first', { order: -5 }));
  await start(() => hook('second'));
  log.length = 0;
  await end();
  const names = ['high', 'low', 'server', 'second', 'first', 'db', 'log'];
  assert.equal(
    log,
    names.map((name) => `close ${name}`),
  );
});

test('reset ends a scope and forgets it', async () => {
  const { log, Resource } = resources();
  const scope = await start(() => new Resource('app'));
  await reset();
  await init();
  await scope.end();
  assert.equal(log, ['open app', 'close app']);
});

test('a request can start and end a scope while the server closes', async () => {
  const { log, Resource, hook } = resources();
  const drained = gate();
  new Resource('db');
  hook('server', { order: 100, close: drained.wait });
  await init();
  const ending = end();
  await (await start(() => new Resource('done'))).end();
  await start(() => new Resource('left'));
  drained.open();
  await ending;
  const rest = ['close done', 'open left', 'close server', 'close left', 'close db'];
  assert.equal(log.slice(2), ['open done', ...rest]);
});

test('a start that is pending at its turn is given up on, and ended if it still succeeds', async () => {
  const { log, Resource } = resources();
  const held = gate();
  new Resource('db');
  await init();
  const starting = start(() => [new Resource('a'), new Resource('slow', { open: held.wait })]);
  await Promise.all([end(), rejectsCode(starting, 'ALREADY_ENDED')]);
  held.open();
  await sleep();
  assert.equal(log.slice(1), ['open a', 'close a', 'close db', 'open slow', 'close slow']);
});

test('a steady stream of scopes does not keep end from finishing', async () => {
  const { log, Resource } = resources();
  new Resource('db');
  await init();
  const refusals = [];
  const close = () => sleep().then(() => void another());
  const another = () =>
    start(() => new Resource('job', { close })).catch(({ code }) => refusals.push(code));
  await another();
  await end();
  assert.equal([log.at(-1), refusals], ['close db', ['ALREADY_ENDED']]);
});

test("an end error goes to the scope's owner if that ended it, and else to the program", async () => {
  const failing = (text) => start(() => OnEnd()(() => sleep(1).then(() => Promise.reject(text))));
  const [own] = [await failing('own'), await failing('left')];
  const ofOwner = rejectsCode(own.end(), 'END_FAILED', 'own');
  const { errors } = await rejectsCode(end(), 'END_FAILED', 'left');
  assert.is(errors.length, 1);
  await ofOwner;
});

test("an error in an aborted start's roll-back is printed", async () => {
  const controller = new AbortController();
  const build = () => {
    OnEnd()(() => Promise.reject(new Error('stuck')));
    OnInit()(() => controller.abort());
  };
  const printed = await warningsOf(() =>
    start(build, { signal: controller.signal }).catch(() => {}),
  );
  assert.match(printed.join(), 'stuck');
});

test('dispose ends one object of a scope early, and what its handler makes joins the scope', async () => {
  const { log, Resource } = resources();
  const close = () => void new Resource('heir');
  const scope = await start(() => [new Resource('a', { close }), new Resource('b')]);
  await dispose(scope.value[0]);
  await scope.end();
  await dispose(scope.value[1]);
  assert.equal(log.slice(2), ['close a', 'open heir', 'close heir', 'close b']);
});

test('disposing a class ends its instances in scopes', async () => {
  const { log, Resource } = resources();
  const scope = await start(() => new Resource('a'));
  await dispose(Resource);
  assert.equal(log, ['open a', 'close a']);
  await scope.end();
  assert.is(log.length, 2);
});

test('an ended scope keeps nothing alive, although its end is kept', async () => {
  const { Resource } = resources();
  const Tag = tag();
  const build = () => [new Resource('a'), Memoize()(() => {}), attach({}, Tag(), { symbol: 'x' })];
  async function serve() {
    const { value, end: endScope } = await start(build);
    await endScope();
    return { endScope, references: value.map((each) => new WeakRef(each)) };
  }
  const { endScope, references } = await serve();
  assert.is(await survivors(references), 0);
  await endScope();
});

test("handlers run in their caller's async context", async () => {
  const [storage, seen] = [new AsyncLocalStorage(), []];
  const note = () => sleep(1).then(() => void seen.push(storage.getStore()));
  const serve = async () =>
    (await start(() => [OnInit()(() => note()), OnEnd()(() => note())])).end();
  await check();
  await Promise.all(['a', 'b'].map((name) => storage.run(name, serve)));
  assert.equal(seen.toSorted(), ['a', 'a', 'b', 'b']);
});

test('a failed start-up ends the scopes that were opened during it, before what they use', async () => {
  const { log, Resource, hook } = resources();
  await start(() => new Resource('earlier'));
  new Resource('db');
  hook('tenants', { open: () => start(() => new Resource('tenant')) });
  OnInit()(() => Promise.reject(new Error('port taken')));
  await rejectsCode(init(), 'INIT_FAILED', 'port taken');
  assert.equal(log.slice(4), ['close tenants', 'close tenant', 'close db']);
});

test('what is disposed in an open scope can be collected', async () => {
  const { Resource } = resources();
  const scope = await start(() => new WeakRef(new Resource('a')));
  await dispose(scope.value.deref());
  assert.is(await survivors([scope.value]), 0);
});

test('many starts share one listener on a signal, and leave none', async () => {
  const { Resource } = resources();
  const [controller, held] = [new AbortController(), gate()];
  const { signal } = controller;
  const begin = () => start(() => new Resource('job', { open: held.wait }), { signal });
  await check();
  const starts = Array.from({ length: 20 }, () => begin().catch((reason) => reason));
  assert.is(getEventListeners(signal, 'abort').length, 1);
  controller.abort('stop');
  held.open();
  assert.equal(await Promise.all(starts), Array(20).fill('stop'));
  assert.is(getEventListeners(signal, 'abort').length, 0);
});

test('a start during the check of an init() waits for that check alone, or for its own signal', async () => {
  const [checked, controller] = [gate(), new AbortController()];
  OnCheck()(checked.wait);
  OnInit()(() => early.then(() => Promise.reject(new Error('not its own'))));
  const starting = init();
  const early = start(() => 'built');
  const aborted = start(assert.unreachable, { signal: controller.signal });
  controller.abort('gone');
  assert.is(await aborted.catch((reason) => reason), 'gone');
  checked.open();
  assert.is((await early).value, 'built');
  await rejectsCode(starting, 'INIT_FAILED');
});

test('nested starts that are both given up on only reject', async () => {
  const inner = () => start(() => OnInit()(gate().wait));
  await init();
  const outer = start(() => OnInit()(inner));
  const printed = await warningsOf(() =>
    Promise.all([end(), rejectsCode(outer, 'ALREADY_ENDED')]).then(sleep),
  );
  assert.equal(printed, []);
});

test.run();
