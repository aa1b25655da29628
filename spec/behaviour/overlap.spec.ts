// Late declarations, disposals and calls of the phases that overlap, outside any scope.
import { check, dispose, end, init, Package, reset } from 'attribute-handlers';
import { OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep, warningsOf } from '../support/expect.js';
import { gate, resources } from '../support/resources.js';

const test = suite('overlap');
test.before.each(() => reset({ forget: true }));
test.after(() => reset({ forget: true }));

const refuse = (text) => () => Promise.reject(new Error(text));
const outcomeOf = (promise) =>
  promise.then(
    () => 'ok',
    (error) => error.cause.message,
  );

test('a request can dispose while the server waits for it', async () => {
  const { log, Resource, hook } = resources();
  const answered = gate();
  new Resource('db');
  hook('server', { order: 100, close: answered.wait });
  await init();
  const tx = new Resource('tx');
  await init();
  const ending = end();
  await dispose(tx).then(answered.open);
  await ending;
  assert.equal(log.slice(3), ['close tx', 'close server', 'close db']);
});

test('requests share a pool of one, also when their hooks make more', async () => {
  const { log, Resource } = resources();
  let free = Promise.resolve();
  async function request(name) {
    const [taken, returned] = [free, gate()];
    free = returned.wait();
    const open = () => new Resource(`lock ${name}`) && taken;
    const tx = new Resource(name, { open, close: returned.open });
    await init();
    await dispose(tx);
  }
  await init();
  await Promise.all(['a', 'b'].map(request));
  assert.equal(log, ['open a', 'open lock a', 'close a', 'open b', 'open lock b', 'close b']);
});

test("an owner's end may await the disposal of its child, whoever ends the owner", async () => {
  for (const finish of [end, dispose, (...both) => Promise.all(both.map(dispose))]) {
    await reset({ forget: true });
    const { log, Resource } = resources();
    const child = new Resource('child');
    const owner = new Resource('owner', { close: () => sleep().then(() => dispose(child)) });
    await init();
    await finish(owner, child);
    assert.equal(log.slice(2), ['close child', 'close owner']);
  }
});

test('disposals of one synchronous run go in turn, and others overlap', async () => {
  const { log, Resource } = resources();
  const held = gate();
  const [a, b, c] = [new Resource('a', { close: held.wait }), new Resource('b'), new Resource('c')];
  await init();
  const both = Promise.all([dispose(a), dispose(b)]);
  await sleep();
  await dispose(c);
  held.open();
  await both;
  assert.equal(log.slice(3), ['close c', 'close a', 'close b']);
});

test('a late target catches up out of turn, and its error goes to dispose', async () => {
  const { log, Resource } = resources();
  const held = gate();
  await init();
  new Resource('slow', { open: held.wait });
  await sleep();
  await dispose(new Resource('quick'));
  await rejectsCode(dispose(new Resource('bad', { open: refuse('no') })), 'INIT_FAILED', 'no');
  held.open();
  await init();
  assert.equal(log, ['open quick', 'close quick', 'open slow']);
});

test('a late target catches up although end follows at once', async () => {
  const { log, Resource } = resources();
  const slow = new Resource('slow', { close: sleep });
  await init();
  await Promise.all([dispose(slow), dispose(new Resource('late')), end()]);
  assert.equal(log.slice(1), ['close slow', 'open late', 'close late']);
});

test('an object that is disposed while it starts gets its OnEnd', async () => {
  const log = [];
  @Package()
  class File {
    @OnInit() open() {
      return sleep().then(() => void log.push('open'));
    }
    @OnEnd() close() {
      log.push('close');
    }
  }
  const file = new File();
  await Promise.all([init(), dispose(file)]);
  assert.equal(log, ['open', 'close']);
});

for (const [when, delay] of Object.entries({ itself: undefined, before: false, after: true })) {
  test(`one user's failure reaches only that user: ${when}`, async () => {
    const { Resource } = resources();
    async function login(user) {
      const attempt = user === 'eve' ? refuse('not eve') : sleep;
      async function makeSession() {
        if (delay) await sleep();
        new Resource('session', { open: attempt });
      }
      new Resource(user, { open: delay === undefined ? attempt : makeSession });
      await init();
    }
    await init();
    const outcomes = ['ada', 'eve', 'bob', 'cy'].map((user) => outcomeOf(login(user)));
    assert.equal(await Promise.all(outcomes), ['ok', 'not eve', 'ok', 'ok']);
  });
}

test('calls with nothing declared between them share the error', async () => {
  const { Resource } = resources();
  await init();
  new Resource('bad', { open: refuse('no') });
  const calls = [init(), check()];
  new Resource('good');
  assert.equal(await Promise.all([...calls, init()].map(outcomeOf)), ['no', 'no', 'ok']);
});

test('a call stops waiting for what another call has come for', async () => {
  const { log, Resource } = resources();
  const [first, second] = [gate(), gate()];
  await init();
  new Resource('mine', { open: first.wait });
  const mine = init();
  new Resource('theirs', { open: second.wait });
  first.open();
  await sleep();
  const theirs = init();
  await mine;
  second.fail(new Error('no'));
  assert.equal([await outcomeOf(theirs), log], ['no', ['open mine']]);
});

for (const how of ['instance', 'class']) {
  test(`what a failed batch did not reach is named, and starts once the ${how} is disposed`, async () => {
    const { Resource: Bad } = resources();
    const { log, Resource: Good } = resources();
    await init();
    const bad = new Bad('bad', { open: refuse('no') });
    new Good('good');
    await rejectsCode(init(), 'INIT_FAILED', 'Not started: OnInit on open');
    await init();
    assert.equal(log, []);
    await dispose(how === 'class' ? Bad : bad);
    await init();
    await end();
    assert.equal(log, ['open good', 'close good']);
  });
}

test('end waits for earlier late work only, and init does not wait during it', async () => {
  const { log, Resource } = resources();
  const held = gate();
  await init();
  new Resource('before', { open: held.wait });
  const ending = end();
  new Resource('after');
  assert.match((await warningsOf(init)).join(), 'does nothing after end()');
  held.open();
  await ending;
  assert.equal(log, ['open before', 'close before']);
});

test('what is disposed does not start again after a reset', async () => {
  const { log, Resource } = resources();
  const [gone] = [new Resource('gone', { close: sleep }), new Resource('kept')];
  await init();
  await Promise.all([dispose(gone), reset(), init()]);
  assert.equal(log.slice(2), ['close gone', 'close kept', 'open kept']);
});

test('what is declared between check and init, or by a hook, goes before a higher order', async () => {
  const { log, Resource, hook } = resources();
  hook('listen', { order: 100 });
  const makePool = () => new Resource('pool', { open: () => void new Resource('connection') });
  hook('app', { open: () => sleep().then(makePool) });
  await check();
  new Resource('db');
  await init();
  assert.equal(log, ['open app', 'open db', 'open pool', 'open connection', 'open listen']);
});

test('the failure of what has joined stops start-up', async () => {
  const { log, hook } = resources();
  hook('app', { open: () => void OnCheck()(refuse('joined')) });
  hook('listen', { order: 100 });
  await rejectsCode(init(), 'CHECK_FAILED', 'joined');
  assert.equal(log, ['open app', 'close app']);
});

test('a failure between check and init is reported once by check, and stands for init', async () => {
  const { log, hook } = resources();
  hook('listen');
  await check();
  const bad = OnCheck()(refuse('joined'));
  assert.is((await rejectsCode(init(), 'CHECK_FAILED', 'joined')).errors.length, 1);
  await check();
  await rejectsCode(init(), 'CHECK_FAILED', 'joined');
  assert.equal(log, []);
  await dispose(bad);
  await init();
  assert.equal(log, ['open listen']);
});

test('start-up ends although each hook makes another object', async () => {
  const { log, Resource, hook } = resources();
  const make = (n) => n < 5 && new Resource(n, { open: () => sleep().then(() => make(n + 1)) });
  make(1);
  hook('listen', { order: 100 });
  await init();
  assert.equal(log, ['open 1', 'open 2', 'open listen', 'open 3', 'open 4']);
});

test('10,000 late instances that wait for their end get one warning', async () => {
  @Package()
  class Request {
    @OnInit() open() {}
    @OnEnd() close() {}
  }
  const make = (count) => Array.from({ length: count }, () => new Request());
  await init();
  const belowLimit = await warningsOf(async () => {
    await dispose(make(9_999)[0]);
    make(1);
  });
  const [warning, ...more] = await warningsOf(() => make(10));
  assert.equal([belowLimit, more], [[], []]);
  assert.match(warning, /instances of Request .*dispose\(\).*start\(\)/);
});

test('a clean-up that a late hook registers while end waits for it still runs', async () => {
  const log = [];
  await init();
  OnInit()(() => sleep().then(() => void OnEnd()(() => log.push('closed'))));
  await end();
  assert.equal(log, ['closed']);
});

test('a hook may await a disposal in its next microtask, while its own disposal waits for it', async () => {
  const { log, Resource, hook } = resources();
  const temporary = new Resource('temporary');
  await init();
  await dispose(hook('owner', { open: () => Promise.resolve().then(() => dispose(temporary)) }));
  assert.equal(log.slice(1), ['close temporary', 'open owner', 'close owner']);
});

test('a start-up hook may make and dispose of an object that has only to be closed', async () => {
  const log = [];
  OnInit()(() => dispose(OnEnd()(() => log.push('closed'))));
  await init();
  assert.equal(log, ['closed']);
});

test.run();
