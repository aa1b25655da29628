import { Catcher, createKernel, Event, Stop, wireNewSession } from 'attribute-handlers/session';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const target = fc.nat(2);
const post = fc.record({
  to: target,
  waits: fc.constantFrom('no', 'no', 'microtask', 'turn'),
  next: fc.constantFrom('nothing', 'nothing', 'forward', 'forward', 'throw', 'stop'),
  forwardTo: target,
});
const step = fc.oneof(
  { weight: 8, arbitrary: post },
  fc.constant('pause'),
  fc.record({ stop: target }),
);

async function play(steps, catching) {
  const kernel = createKernel();
  const logs = catching.map(() => ({ accepted: [], handled: [], running: 0, overlapped: false }));
  const [thrown, reported] = [[], []];
  let nextId = 0;

  function send(plan) {
    const id = nextId++;
    try {
      kernel.post(sessions[plan.to], 'work', id, plan);
      logs[plan.to].accepted.push(id);
    } catch (error) {
      assert.is(error.code, 'SESSION_STOPPED');
    }
  }

  function sourceFor(log, hasCatcher) {
    const work = Event()(({ session }, id, plan) => {
      log.overlapped ||= ++log.running > 1;
      const finish = () => {
        log.running--;
        log.handled.push(id);
        if (plan.next === 'forward') send({ ...plan, to: plan.forwardTo, next: 'nothing' });
        if (plan.next === 'stop') session.stop();
        if (plan.next === 'throw' && thrown.push(id)) throw id;
      };
      if (plan.waits === 'no') return finish();
      return (plan.waits === 'turn' ? new Promise(setImmediate) : Promise.resolve()).then(finish);
    });
    const catcher = hasCatcher && Catcher()((_, id) => reported.push(id));
    return { work, catcher, stop: Stop()(() => log.handled.push('stop')) };
  }

  const sessions = logs.map((log, position) =>
    wireNewSession(sourceFor(log, catching[position]), { kernel }),
  );
  const keep = (error) =>
    reported.push(...(error.errors.length ? error.errors : [error]).map(({ cause }) => cause));
  process.on('unhandledRejection', keep);
  for (const each of steps) {
    if (each === 'pause') await new Promise(setImmediate);
    else if ('stop' in each) sessions[each.stop].stop();
    else send(each);
  }
  let isDone = false;
  while (!isDone)
    isDone = await kernel.run().then(
      () => true,
      (error) => keep(error) && false,
    );
  process.off('unhandledRejection', keep);
  return { logs, thrown, reported };
}

test('each accepted event is handled once and in order, and each error is reported', () => {
  const catching = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 30, size: 'max' }),
    catching,
    async (...input) => {
      const { logs, thrown, reported } = await play(...input);
      for (const { accepted, handled, overlapped } of logs) {
        assert.equal(handled, [...accepted, 'stop']);
        assert.not(overlapped);
      }
      assert.equal(reported.sort(), thrown.sort());
    },
  );
  return fc.assert(property, { seed: 6, numRuns: 500 });
});

test.run();
