import { spawn } from 'node:child_process';
// The faults that people meet with timers and emitters, which sessions rule out.
import {
  Catcher,
  createKernel,
  Event,
  Reaper,
  Recurring,
  SigHandler,
  Start,
  Stop,
  wireNewSession,
} from 'attribute-handlers/session';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { rejectsCode, sleep } from '../support/expect.js';
import { onSteadyClock } from '../support/steady-clock.js';

const timerCount = () =>
  process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length;

test(
  'a slow recurring job neither overlaps itself nor bursts afterwards',
  onSteadyClock(async () => {
    const kernel = createKernel();
    const log = [];
    let runs = 0;
    const tick = Recurring({ seconds: 0.02 })(async ({ session }) => {
      log.push('begin');
      if (++runs === 1) await sleep(120);
      // A run that had piled up would come before this timer, which is set for no wait at all.
      session.delay('gap', 0);
      if (runs === 4) session.delay('tick');
      log.push('end');
    });
    wireNewSession({ tick, gap: Event()(() => log.push('gap')) }, { kernel });
    await kernel.run();
    assert.is(log.join(' '), 'begin end begin end gap begin end gap begin end gap');
  }),
);

test('events wait for an async Start, and none is lost', async () => {
  const kernel = createKernel();
  const log = [];
  const start = Start()(async ({ session }) => {
    session.yield('note', 'from start');
    await sleep(10);
    log.push('started');
  });
  wireNewSession({ start, note: Event()((_, text) => log.push(text)) }, { kernel, alias: 'slow' });
  kernel.post('slow', 'note', 'from outside');
  await kernel.run();
  assert.equal(log, ['started', 'from start', 'from outside']);
});

test('a Start that throws leaves no session, timer or listener', async () => {
  const kernel = createKernel();
  const before = timerCount();
  const source = {
    start: Start()(({ session }) => {
      session.yield('tick');
      throw new Error('no start');
    }),
    tick: Recurring({ seconds: 60 })(() => assert.unreachable()),
    reload: SigHandler('HUP')(() => {}),
  };
  for (const _attempt of [1, 2]) {
    assert.throws(() => wireNewSession(source, { kernel, alias: 'same' }), 'no start');
  }
  assert.equal([timerCount(), process.listenerCount('SIGHUP')], [before, 0]);
  await kernel.run();
});

test('errors in a catcher, in Stop and in a call do not vanish', async () => {
  const kernel = createKernel();
  const source = {
    work: Event()(() => JSON.parse('{')),
    caught: Catcher()((_, error) => Promise.reject(error)),
    stop: Stop()(() => Promise.reject('no stop')),
  };
  const session = wireNewSession(source, { kernel });
  assert.throws(
    () => kernel.call(session, 'work'),
    (error) => error instanceof SyntaxError,
  );
  session.yield('work');
  const { errors } = await rejectsCode(kernel.run(), 'SESSION_FAILED');
  assert.equal(
    errors.map(({ cause }) => cause.name ?? cause),
    ['SyntaxError', 'no stop'],
  );
});

test('many sessions share one listener, and stopping leaves no listener or timer', async () => {
  const kernel = createKernel();
  const before = timerCount();
  let fired = 0;
  const source = { reload: SigHandler('SIGHUP')(() => {}), later: Event()(() => fired++) };
  const sessions = Array.from({ length: 50 }, () => wireNewSession(source, { kernel }));
  for (const session of sessions) {
    session.hold();
    session.delay('later', 60 * 60 * 24 * 7 * 8);
  }
  await sleep(20);
  assert.equal([process.listenerCount('SIGHUP'), fired], [1, 0], 'eight weeks have not passed');
  for (const session of sessions) session.stop();
  await kernel.run();
  assert.equal([process.listenerCount('SIGHUP'), timerCount(), fired], [0, before, 0]);
});

test(
  'an event has one timer, and timers fire in the order they are due',
  onSteadyClock(async () => {
    const kernel = createKernel();
    const log = [];
    const session = wireNewSession(
      { note: Event('a', 'b')((_, text) => log.push(text)) },
      { kernel },
    );
    session.delay('a', 0.001, 'replaced');
    session.delay('a', 0.1, 'second');
    session.delay('b', 0.002, 'first');
    await kernel.run();
    assert.equal(log, ['first', 'second']);
  }),
);

test('a slow session holds up no other, and a busy one does not starve timers', async () => {
  const kernel = createKernel();
  let wake = () => {};
  const slow = wireNewSession(
    {
      wait: Event()(
        () =>
          new Promise((resolve) => {
            wake = resolve;
          }),
      ),
    },
    { kernel },
  );
  let spins = 0;
  const spin = Event()(({ session }) => session.alive && ++spins && session.yield('spin'));
  const busy = wireNewSession({ spin }, { kernel });
  slow.yield('wait');
  busy.yield('spin');
  while (spins < 100) await sleep(1);
  busy.stop();
  await busy.stopped;
  assert.ok(slow.alive);
  wake();
  await kernel.run();
});

test('a million events in a row leave memory flat', async () => {
  const kernel = createKernel();
  const heap = [];
  const step = Event()(({ session }, count) => {
    if (count === 100_000 || count === 1_000_000) {
      globalThis.gc();
      heap.push(process.memoryUsage().heapUsed);
    }
    if (count < 1_000_000) session.yield('step', count + 1);
  });
  wireNewSession({ step }, { kernel }).yield('step', 1);
  await kernel.run();
  assert.ok(heap[1] - heap[0] < 900_000, `it grew by ${heap[1] - heap[0]} bytes`);
});

test('a child that is aborted through its signal option is reaped', async () => {
  const [kernel, controller, exits] = [createKernel(), new AbortController(), []];
  const session = wireNewSession({ reap: Reaper()((_, exit) => exits.push(exit)) }, { kernel });
  const child = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], {
    signal: controller.signal,
  });
  session.watch(child);
  controller.abort();
  await kernel.run();
  assert.equal(exits, [{ pid: child.pid, code: null, signal: 'SIGTERM' }]);
});

test.run();
