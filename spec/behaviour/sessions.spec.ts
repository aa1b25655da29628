import { AsyncLocalStorage } from 'node:async_hooks';
import { attach, attrs, definePackage } from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import {
  Catcher,
  createKernel,
  Event,
  inlineStates,
  Reaper,
  Recurring,
  SigHandler,
  Start,
  Stop,
  wireCurrentSession,
  wireNewSession,
} from 'attribute-handlers/session';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep, throwsCode } from '../support/expect.js';
import { onSteadyClock } from '../support/steady-clock.js';

// Recorded from the same program under POE 1.370. POE stops idle sessions in no fixed order.
const POE_ORDER = `a start, b start, c start, run, a zero, a first, c called, a first done, b zero, b first,
  c zero, c first, b posted, a block, a soon, c posted, a late, c stop, b stop, a stop`;

test(
  "synchronous events come in POE's order",
  onSteadyClock(async (advanceClock) => {
    const kernel = createKernel();
    const log = [];
    class Player {
      @Start() start({ session }) {
        log.push(`${session.alias} start`);
        if (session.alias === 'a') session.delay('late', 0.3);
        session.delay('zero', 0);
        session.yield('first');
      }
      @Event('zero', 'posted', 'called', 'soon', 'late', 'never') note({ session, event }) {
        log.push(`${session.alias} ${event}`);
      }
      @Event() first(context) {
        this.note(context);
        if (context.session.alias !== 'a') return;
        kernel.post('b', 'posted');
        kernel.call('c', 'called');
        context.session.yield('block');
        log.push('a first done');
      }
      @Event() block(context) {
        this.note(context);
        context.session.delay('soon', 0.01);
        context.session.delay('never', 0);
        context.session.delay('never');
        advanceClock(30);
        kernel.post('c', 'posted');
      }
      @Stop() stop({ session }) {
        log.push(`${session.alias} stop`);
      }
    }
    for (const alias of ['a', 'b', 'c']) wireNewSession(new Player(), { kernel, alias });
    log.push('run');
    await kernel.run();
    assert.equal(log, POE_ORDER.split(/,\s+/));
  }),
);

test('a post through a context has its sender, also after an await', async () => {
  const kernel = createKernel();
  const seen = [];
  class Peer {
    @Event() async relay({ kernel: own }, to) {
      await sleep();
      own.post(to, 'hear', 1, 2);
    }
    @Event() hear({ session, sender }, ...args) {
      seen.push([session.alias, sender?.alias, args]);
    }
  }
  const [a, b] = ['a', 'b'].map((alias) => wireNewSession(new Peer(), { kernel, alias }));
  kernel.post(b, 'hear');
  a.yield('relay', b);
  await kernel.run();
  assert.equal(seen, [
    ['b', undefined, []],
    ['b', 'a', [1, 2]],
  ]);
});

test("a subclass's Start and events replace its parent's, and the rest is inherited", () => {
  class Parent {
    @Start() begin() {
      return 'parent';
    }
    @Event('shared') old() {
      return 'parent';
    }
    @Event() overridden() {
      return 'parent';
    }
    @Event() @Memoize() inherited() {
      return this;
    }
  }
  class Child extends Parent {
    @Start() open() {
      return 'child';
    }
    @Event('shared') @Event('more') renewed() {
      return 'child';
    }
    overridden() {
      return 'child';
    }
  }
  const child = new Child();
  const results = Object.entries(inlineStates(child)).map(([name, code]) => [name, code()]);
  assert.equal(Object.fromEntries(results), {
    _start: 'child',
    shared: 'child',
    more: 'child',
    overridden: 'child',
    inherited: child,
  });
});

test('two handlers for one event in one class are an error that names both places', () => {
  for (const use of [Start, Stop, () => Event('same')]) {
    class Twice {
      @use() first() {}
      @use() second() {}
    }
    const { message } = throwsCode(
      () => wireNewSession(new Twice()),
      'REPEATED',
      'on second',
      'first (',
    );
    assert.is(message.match(/sessions\.spec\.ts:\d+/g).length, 2);
  }
});

test("a package's functions, a class's static methods and text lists can be wired", async () => {
  const kernel = createKernel();
  const log = [];
  const pkg = definePackage('Daemon').use(Recurring);
  const beat = ({ session, event }) => {
    log.push(event);
    session.delay(event);
  };
  attach(beat, attrs("Recurring(Interval => 0.001, Name => 'pulse')"), { package: pkg });
  class Statics {
    @Start() static start() {
      log.push('static');
    }
    @Start() start() {}
  }
  wireNewSession(pkg, { kernel });
  wireNewSession(Statics, { kernel });
  await kernel.run();
  assert.equal([log, inlineStates(pkg)], [['static', 'pulse'], { pulse: beat }]);
});

test(
  "a mixin's catcher, reaper, signals and timers work, and its Start and Stop do not run",
  onSteadyClock(async () => {
    const kernel = createKernel();
    const log = [];
    class Mixin {
      @Start() @Stop() unused() {
        log.push('unused');
      }
      @Catcher() @SigHandler('DIE') caught({ event }, error) {
        log.push(`${event} threw ${error}`);
      }
      @Reaper() reap(_, { code }) {
        log.push(`exit ${code}`);
      }
      @SigHandler('news') news(_, text) {
        log.push(text);
      }
      @Recurring({ seconds: 0.05 }) tick({ session }) {
        log.push('tick');
        session.delay('tick');
      }
    }
    const session = wireNewSession({ fail: Event()(() => Promise.reject('late')) }, { kernel });
    wireCurrentSession(session, new Mixin());
    session.yield('fail');
    assert.equal([kernel.signal('news', 'hello'), kernel.signal('unheard')], [1, 0]);
    session.watch({ pid: 1, exitCode: 3, signalCode: null, on() {} });
    throwsCode(() => wireCurrentSession(session, new Mixin()), 'REPEATED', "'tick'");
    await kernel.run();
    assert.equal(log, ['fail threw late', 'hello', 'exit 3', 'tick']);
  }),
);

test('an error that nothing catches stops the session and rejects run, while others live on', async () => {
  const kernel = createKernel();
  const log = [];
  class Frail {
    @Event() async fail() {
      throw new Error('broke');
    }
    @Event() @Stop() note({ event }) {
      log.push(event);
    }
  }
  const [frail, other] = [new Frail(), new Frail()].map((each) => wireNewSession(each, { kernel }));
  const release = other.hold();
  frail.yield('fail');
  frail.yield('note');
  const { cause } = await rejectsCode(kernel.run(), 'SESSION_FAILED', "'fail': broke", 'Catcher');
  assert.equal([cause.message, log, other.alive], ['broke', ['note', '_stop'], true]);
  release();
  await kernel.run();
  assert.not(other.alive);
});

test('bad input gives a clear error', async () => {
  const kernel = createKernel({ maxQueue: 1 });
  const source = { ping: Event()(() => {}) };
  const session = wireNewSession(source, { kernel, alias: 'bot' });
  for (const seconds of [0, -1, Number.NaN, Number.POSITIVE_INFINITY, '2']) {
    throwsCode(() => Recurring({ seconds }), 'BAD_ARGUMENTS', 'seconds');
  }
  for (const name of ['', 'KILL', 'SIGSTOP']) {
    throwsCode(() => SigHandler(name), 'BAD_ARGUMENTS', "'HUP'");
    throwsCode(() => kernel.signal(name), 'BAD_ARGUMENTS');
  }
  throwsCode(() => SigHandler(), 'BAD_ARGUMENTS');
  throwsCode(() => Event('_start'), 'BAD_ARGUMENTS');
  throwsCode(() => session.delay('ping', -1), 'BAD_ARGUMENTS', 'seconds');
  throwsCode(() => session.watch(42), 'BAD_ARGUMENTS', 'child process');
  throwsCode(() => wireNewSession(source, { kernel, alias: '' }), 'BAD_OPTION', 'alias');
  throwsCode(() => wireNewSession(source, { kernel, alias: 'bot' }), 'ALIAS_TAKEN', "'bot'");
  throwsCode(() => wireNewSession({}), 'BAD_TARGET');
  throwsCode(() => kernel.post('bto', 'ping'), 'UNKNOWN_SESSION', "'bto'", 'bot');
  throwsCode(() => createKernel().post(session, 'ping'), 'UNKNOWN_SESSION');
  throwsCode(() => kernel.call('bot', 'constructor'), 'UNKNOWN_EVENT', 'ping');
  session.yield('ping');
  throwsCode(() => session.yield('ping'), 'QUEUE_FULL', 'maxQueue');
  session.stop();
  throwsCode(() => kernel.post('bot', 'ping'), 'SESSION_STOPPED');
  await session.stopped;
  throwsCode(() => kernel.call(session, 'ping'), 'SESSION_STOPPED');
  wireNewSession(source, { kernel, alias: 'bot' }).stop();
});

test('a handler runs in the async context of what caused it', async () => {
  const [kernel, storage, seen] = [createKernel(), new AsyncLocalStorage(), []];
  const note = (event) => seen.push(`${event} ${storage.getStore()}`);
  class Bot {
    @Event('note', 'later') @SigHandler('news') async note({ event }) {
      note(event);
      await sleep(1);
    }
    @Event() fail() {
      throw new Error('no');
    }
    @Catcher() caught() {
      note('caught');
    }
    @Recurring({ seconds: 60 }) beat({ session }) {
      note('beat');
      session.delay('beat');
    }
    @Stop() bye() {
      note('stop');
    }
  }
  const session = storage.run('wiring', () => wireNewSession(new Bot(), { kernel }));
  for (const name of ['a', 'b', 'c']) storage.run(name, () => kernel.post(session, 'note'));
  storage.run('d', () => kernel.signal('news'));
  storage.run('e', () => session.yield('fail'));
  storage.run('f', () => session.delay('later', 0.01));
  storage.run('g', () => session.delay('beat', 0.02));
  await storage.run('runner', () => kernel.run());
  assert.equal(seen, [
    'note a',
    'note b',
    'note c',
    'news d',
    'caught e',
    'later f',
    'beat g',
    'stop wiring',
  ]);
});

test('a recurring event goes on in the context of its wiring', async () => {
  const [kernel, storage, seen] = [createKernel(), new AsyncLocalStorage(), []];
  const beat = Recurring({ seconds: 0.005 })(
    ({ session }) => seen.push(storage.getStore()) === 3 && session.stop(),
  );
  const session = storage.run('wiring', () => wireNewSession({ beat }, { kernel }));
  storage.run('caller', () => session.delay('beat', 0));
  await kernel.run();
  assert.equal(seen, ['caller', 'wiring', 'wiring']);
});

test("a stub on the instance's method is what gets wired", () => {
  class Bot {
    @Event() answer() {
      return 'real';
    }
  }
  const kernel = createKernel();
  const session = wireNewSession(Object.assign(new Bot(), { answer: () => 'stub' }), { kernel });
  assert.is(kernel.call(session, 'answer'), 'stub');
  session.stop();
});

test('inlineStates wires the same session as its source, also when it is spread', async () => {
  const log = [];
  class Bot {
    name = 'bot';
    @Start() hello({ session }) {
      session.yield('fail');
      session.signal('news');
    }
    @Event('fail', 'other') fail() {
      throw this.name;
    }
    @Catcher() caught(_, error) {
      log.push(`caught ${error}`);
    }
    @SigHandler('news') news() {
      log.push('news');
    }
    @Recurring({ seconds: 0.005 }) beat({ session }) {
      log.push('beat');
      session.delay('beat');
    }
    @Stop() bye() {
      log.push('bye');
    }
  }
  const logOf = async (source) => {
    const kernel = createKernel();
    wireNewSession(source, { kernel });
    await kernel.run();
    return log.splice(0).sort();
  };
  const expected = await logOf(new Bot());
  assert.equal(expected, ['beat', 'bye', 'caught bot', 'news']);
  assert.equal(await logOf(inlineStates(new Bot())), expected);
  const { beat: _, ...rest } = inlineStates(new Bot());
  const changed = { ...rest, fail: Event()(() => log.push('own')), _stop: () => log.push('stub') };
  assert.equal(await logOf(changed), ['news', 'own', 'stub']);
  const pkg = definePackage('Functions');
  attach(function both() {}, Event('a', 'b'), { package: pkg });
  assert.equal(Object.keys(inlineStates(inlineStates(pkg))), ['a', 'b']);
});

test('_default takes what no other handler does, a removed event included', async () => {
  const [kernel, log] = [createKernel(), []];
  class Bot {
    @Event('_default') fallback({ event }, text) {
      log.push(`default ${event} ${text}`);
    }
    @Event() @Recurring({ seconds: 60, name: 'beat' }) known(_, text) {
      log.push(`known ${text}`);
    }
  }
  const session = wireNewSession(new Bot(), { kernel });
  session.yield('known', 1);
  session.yield('odd', 2);
  for (const event of ['known', 'beat']) session.removeEvent(event);
  session.delay('known', 0.001, 3);
  throwsCode(() => session.removeEvent('known'), 'UNKNOWN_EVENT');
  throwsCode(() => session.yield('_stop'), 'UNKNOWN_EVENT');
  await kernel.run();
  assert.equal(log, ['known 1', 'default odd 2', 'default known 3']);
});

test('a session is signalled by itself, under any made-up name', async () => {
  const [kernel, log] = [createKernel(), []];
  const names = ['SIGNUP', 'term', 'two words', '42'];
  const [first] = [1, 2].map((id) =>
    wireNewSession(
      { hear: SigHandler(...names)(({ event }, more) => log.push(`${id} ${event}${more}`)) },
      { kernel },
    ),
  );
  assert.equal(
    [...names, 'unheard'].map((name) => first.signal(name, '!')),
    [true, true, true, true, false],
  );
  throwsCode(() => first.signal('SIGKILL'), 'BAD_ARGUMENTS');
  await kernel.run();
  assert.equal(
    log,
    names.map((name) => `1 ${name}!`),
  );
});

test.run();
